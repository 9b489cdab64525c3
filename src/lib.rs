//! The internals of lcdd. This library is not an API.
