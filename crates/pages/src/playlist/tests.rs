use lcdd_base::table::files::{self, Source};

use super::*;

/// A playlist of `a`, `b` and the urgent `hot`, at times that the test chooses. Each stays five seconds.
struct Stage {
    playlist: Playlist,
    start: Instant,
    obstacles: Obstacles,
    due: [bool; 3],
}

fn relist(playlist: &mut Playlist, names: &[&str]) {
    let text = "a = { rows = 'A' }\nb = { rows = 'B' }\nhot = { rows = 'Hot', when = 'hot', urgent = true }";
    let source = Source { name: "test".to_owned(), text: format!("[page]\n{text}") };
    let book = Book::read(files::merge(&[source]).unwrap().take("page")).unwrap();
    playlist.relist(&names.iter().map(|&name| name.to_owned()).collect::<Vec<_>>(), &book);
}

impl Stage {
    fn new() -> Self {
        let mut playlist = Playlist::default();
        relist(&mut playlist, &["a", "b", "hot"]);
        Self { playlist, start: Instant::now(), obstacles: Obstacles::default(), due: [true, true, false] }
    }

    fn time(&self, second: u64) -> Instant {
        self.start + Duration::from_secs(second)
    }

    /// The page that shows at `second`, with its sheet if that is not the first.
    fn at(&mut self, second: u64) -> String {
        match self.playlist.choose(self.obstacles, self.time(second), |page| self.due[page]) {
            Choice::Show(_, Turn { page, sheet: 0, .. }) => self.playlist.name(page).to_owned(),
            Choice::Show(_, Turn { page, sheet, .. }) => format!("{}{sheet}", self.playlist.name(page)),
            other => format!("{other:?}"),
        }
    }

    fn obey(&mut self, rank: Rank, command: Command, second: u64) {
        self.playlist.obey(rank, command, self.time(second), |page| self.due[page]);
    }

    fn deadline(&mut self) -> Option<Instant> {
        self.playlist.deadline(|page| self.due[page])
    }
}

#[test]
fn each_sheet_has_its_time_and_a_page_that_is_alone_has_no_deadline() {
    let mut stage = Stage::new();
    stage.playlist.set_stay(1, Stay { sheets: 2, time: Duration::from_secs(7) });
    assert_eq!([0, 4, 5, 11, 12, 19].map(|second| stage.at(second)), ["a", "a", "b", "b", "b1", "a"]);
    assert_eq!(stage.deadline(), Some(stage.time(24)));
    stage.due[1] = false;
    assert_eq!((stage.at(99), stage.deadline()), ("a".to_owned(), None));
}

#[test]
fn a_held_page_stays_until_it_is_stepped_from_or_no_longer_due() {
    let mut stage = Stage::new();
    stage.at(0);
    stage.obey(Rank::Ordinary, Command::ToggleHold, 1);
    assert_eq!((stage.at(99), stage.deadline()), ("a".to_owned(), None));
    stage.obey(Rank::Ordinary, Command::Step(Direction::Backwards), 100);
    assert_eq!(stage.at(200), "b");
    assert!(stage.playlist.is_held_by_key(Rank::Ordinary) && !stage.playlist.is_held_by_key(Rank::Urgent));
    stage.due[1] = false;
    assert_eq!((stage.at(201), stage.playlist.is_held()), ("a".to_owned(), false));
}

#[test]
fn a_page_that_was_out_of_sight_has_its_whole_time_again() {
    let mut stage = Stage::new();
    stage.at(0);
    stage.due[2] = true;
    assert_eq!(stage.at(4), "hot");
    stage.due[2] = false;
    assert_eq!([60, 64, 65].map(|second| stage.at(second)), ["a", "a", "b"]);
}

#[test]
fn only_switching_off_stops_an_urgent_page() {
    let none = Obstacles::default();
    for (obstacles, usually, when_hot) in [
        (Obstacles { is_asleep: true, ..none }, "Leave", "hot"),
        (Obstacles { is_covered: true, ..none }, "Clear", "hot"),
        (Obstacles { is_switched_off: true, ..none }, "Leave", "Leave"),
    ] {
        let mut stage = Stage { obstacles, ..Stage::new() };
        assert_eq!((stage.at(0), stage.deadline()), (usually.to_owned(), None));
        stage.due[2] = true;
        assert_eq!(stage.at(1), when_hot);
    }
}

#[test]
fn an_urgent_page_does_not_stay_drawn_on_a_display_that_goes_back_to_sleep() {
    let obstacles = Obstacles { is_asleep: true, ..Obstacles::default() };
    let mut stage = Stage { obstacles, due: [true; 3], ..Stage::new() };
    stage.at(0);
    stage.due[2] = false;
    assert_eq!([stage.at(1), stage.at(2)], ["Clear", "Leave"]);
}

#[test]
fn a_sleeping_display_asks_only_about_its_urgent_pages() {
    let mut asked = Vec::new();
    let obstacles = Obstacles { is_asleep: true, ..Obstacles::default() };
    Stage::new().playlist.choose(obstacles, Instant::now(), |page| {
        asked.push(page);
        false
    });
    assert_eq!(asked, [2]);
}

#[test]
fn a_pinned_page_shows_whatever_its_condition_and_outlasts_a_new_list() {
    let mut stage = Stage { due: [true, false, false], ..Stage::new() };
    stage.playlist.pin("B", stage.start);
    stage.obey(Rank::Ordinary, Command::ToggleHold, 1);
    assert_eq!((stage.at(99), stage.playlist.is_held_by_key(Rank::Ordinary)), ("b".to_owned(), false));
    relist(&mut stage.playlist, &["b", "a"]);
    assert_eq!(stage.at(200), "b");
    relist(&mut stage.playlist, &["a"]);
    assert_eq!((stage.at(201), stage.playlist.is_held()), ("a".to_owned(), false));
}
