//! Where a picture may have changed, as a few rectangles.

use std::ops::Range;

use super::{Region, Size};

/// Beyond this many, the two that lie best together become one.
const MOST_REGIONS: usize = 16;
/// Going over this many unchanged pixels costs about as much as one more region does.
const REGION_COST: usize = 128;

/// A few regions that cover every change, and may cover more. They may overlap, but together they are
/// never larger than the one region around them all. It allocates nothing.
#[derive(Clone, Debug, Default)]
pub struct Damage {
    regions: [Region; MOST_REGIONS],
    count: usize,
}

impl Damage {
    /// All of something that has `size`.
    pub fn whole(size: Size) -> Self {
        Region::whole(size).into()
    }

    /// Whether nothing has changed.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.count == 0
    }

    /// Its regions, in no order. None of them is empty.
    #[inline]
    pub fn regions(&self) -> &[Region] {
        &self.regions[..self.count]
    }

    /// The smallest region that holds all of it.
    pub fn bounds(&self) -> Region {
        let Some((first, others)) = self.regions().split_first() else { return Region::default() };
        others.iter().fold(first.clone(), |all, region| all.around(region))
    }

    /// From the first column to the last that it has in one row.
    pub fn columns_in_row(&self, row: usize) -> Option<Range<usize>> {
        let crossing = self.regions().iter().filter(|region| region.rows.contains(&row));
        crossing.cloned().reduce(|all, region| all.around(&region)).map(|all| all.columns)
    }

    /// The region that wastes the least area if it is joined with `new`, if a join is worthwhile or necessary.
    fn partner_for(&self, new: &Region) -> Option<usize> {
        let waste = |old: &Region| old.around(new).area().saturating_sub(old.area() + new.area());
        let (least, index) = self.regions().iter().map(waste).zip(0..).min()?;
        (least <= REGION_COST || self.count == MOST_REGIONS).then_some(index)
    }

    /// Notes a change in `region`.
    pub fn add(&mut self, mut region: Region) {
        if region.is_empty() {
            return;
        }
        // Changes are mostly found row by row, and each row then goes on where the last region ends.
        if let [only] = &mut self.regions[..self.count]
            && only.columns == region.columns
            && only.rows.end == region.rows.start
        {
            only.rows.end = region.rows.end;
            return;
        }
        while let Some(index) = self.partner_for(&region) {
            region = region.around(&self.regions[index]);
            self.count -= 1;
            self.regions.swap(index, self.count);
        }
        self.regions[self.count] = region;
        self.count += 1;

        if self.count > 1 && self.regions().iter().map(Region::area).sum::<usize>() >= self.bounds().area() {
            self.regions[0] = self.bounds();
            self.count = 1;
        }
    }

    /// Notes all the changes of `other`.
    pub fn add_all(&mut self, other: &Self) {
        for region in other.regions() {
            self.add(region.clone());
        }
    }
}

impl From<Region> for Damage {
    fn from(region: Region) -> Self {
        let mut damage = Self::default();
        damage.add(region);
        damage
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn region(x: usize, y: usize, width: usize, height: usize) -> Region {
        Region { columns: x..x + width, rows: y..y + height }
    }

    #[test]
    fn opposite_corners_stay_apart() {
        let mut damage = Damage::from(region(0, 0, 10, 20));
        damage.add(region(230, 220, 10, 20));
        assert_eq!(damage.regions(), [region(0, 0, 10, 20), region(230, 220, 10, 20)]);
        assert_eq!(damage.bounds(), region(0, 0, 240, 240));
    }

    #[test]
    fn the_ragged_rows_of_a_glyph_become_one_region() {
        let mut damage = Damage::default();
        for y in 0..20 {
            damage.add(region(50 + y % 7, y, 4, 1));
        }
        assert_eq!(damage.regions(), [region(50, 0, 10, 20)]);
    }

    #[test]
    fn an_empty_region_is_no_change() {
        assert!(Damage::from(region(5, 5, 0, 9)).is_empty());
        assert!(Damage::default().bounds().is_empty());
    }

    #[test]
    fn any_number_of_regions_is_covered_with_no_more_area_than_their_bounds() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100 {
            let largest = random.choice([1, 8, 40, 400]).unwrap();
            let mut side = || random.usize(1..=largest);
            let sizes: Vec<[usize; 2]> = (0..60).map(|_| [side(), side()]).collect();
            let mut damage = Damage::default();
            let mut added = Vec::new();
            for [width, height] in sizes {
                added.push(region(random.usize(..480), random.usize(..320), width, height));
                damage.add(added.last().unwrap().clone());
                let is_covered = |one: &Region| damage.regions().iter().any(|own| own.around(one) == *own);
                assert!(added.iter().all(is_covered), "{damage:?}");
                assert!(damage.regions().iter().map(Region::area).sum::<usize>() <= damage.bounds().area());
            }
        }
    }
}
