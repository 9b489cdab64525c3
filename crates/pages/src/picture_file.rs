//! The file of an `image` cell.

use std::path::{Path, PathBuf};

use lcdd_base::table::{Field, Place, Result};

/// The file that an `image` cell names.
#[derive(Clone, Debug)]
pub struct PictureFile {
    /// Its key in [`crate::Facts::pictures`].
    pub path: PathBuf,
    /// Where the configuration names it.
    pub place: Place,
}

/// Where a cell stands is no part of what it is.
impl PartialEq for PictureFile {
    fn eq(&self, other: &Self) -> bool {
        self.path == other.path
    }
}

impl PictureFile {
    pub(super) fn read(field: &Field) -> Result<Self> {
        let path = Path::new(&field.place.file).with_file_name("").join(field.text()?);
        Ok(Self { path, place: field.place.clone() })
    }

    /// What stands in for the picture where none can be drawn.
    pub(super) fn name(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }
}
