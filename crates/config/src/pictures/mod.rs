//! The files that `image` cells name. A configuration only names them, and a page is drawn from their pixels.
//!
//! The daemon keeps them in a [`Cache`], and follows their changes. Commands read them once.

mod cache;
mod file;

use std::collections::BTreeSet;

use lcdd_pages::{Facts, Page, PictureFile};

pub use cache::{Cache, Outcome};
pub use file::warning;

/// The files that `pages` name, each once.
pub fn files_of<'a>(pages: impl IntoIterator<Item = &'a Page>) -> Vec<PictureFile> {
    let mut seen = BTreeSet::new();
    pages.into_iter().flat_map(Page::pictures).filter(|file| seen.insert(&file.path)).cloned().collect()
}

/// Gives `facts` the pictures of `page`. Returns a warning for each that cannot be shown.
pub fn read_once(page: &Page, facts: &mut Facts) -> Vec<String> {
    let mut cache = Cache::default();
    let mut warnings = Vec::new();
    for file in files_of([page]) {
        let picture = cache.get(&file.path).inspect_err(|cause| warnings.push(warning(&file, cause)));
        facts.pictures.insert(file.path, picture.ok());
    }
    warnings
}

/// A warning for each of `all` that cannot be shown. Only those that are `listed` count towards the limit.
pub fn check(listed: &[PictureFile], all: &[PictureFile]) -> Vec<String> {
    let try_file = |cache: &mut Cache, file: &PictureFile| Some(warning(file, &cache.get(&file.path).err()?));
    let mut shared = Cache::default();
    let mut warnings: Vec<String> = listed.iter().filter_map(|file| try_file(&mut shared, file)).collect();
    drop(shared);
    let tried: BTreeSet<_> = listed.iter().map(|file| &file.path).collect();
    let others = all.iter().filter(|file| !tried.contains(&file.path));
    warnings.extend(others.filter_map(|file| try_file(&mut Cache::default(), file)));
    warnings
}
