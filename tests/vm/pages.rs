//! Pages under the real unit.
