//! What is said of a page that is wrong.

use lcdd_pages::Draft;

/// `row` is the second row, in the fourth line.
fn text(row: &str) -> String {
    format!("[page.Music]\nrows = [\n  'fine',\n  {row},\n]\n")
}

#[test]
fn an_error_names_the_page_the_row_the_line_and_the_cause() {
    let long = format!("'{}'", "x".repeat(1025));
    for (row, cause) in [
        ("'{{ song'", "bad syntax"),
        ("'{% if a %}'", "bad syntax"),
        ("'{% include \"/etc/hostname\" %}'", "bad syntax"),
        (
            "'{% if false %}{{ a|precent }}{% endif %}'",
            "unknown filter \"precent\"; did you mean \"percent\"?",
        ),
        ("'{{ a is hot }}'", "unknown test \"hot\""),
        ("'{{ round(a) }}'", "value|round"),
        ("'{{ a.upper() }}'", "no method \"upper\""),
        ("'{{ now|time(\"%H:%\") }}'", "not a strftime format"),
        ("{ txet = 'a' }", "did you mean \"text\"?"),
        ("{ text = 'a', colour = 'red' }", "did you mean \"color\"?"),
        ("{ text = 'a', max = 5 }", "max: unknown key"),
        ("{ text = 'a', bar = 'b' }", "either `text` or `bar`"),
        ("{ label = 'a' }", "needs one of text, big"),
        ("{ bar = '{{ cpu }}' }", "leave out the {{"),
        ("{ bar = 'cpu', min = 100 }", "100 is not less than max"),
        ("{ icon = 'thermometre' }", "did you mean \"thermometer\"?"),
        ("{ text = 'a', color = 'bleu' }", "is not a colour"),
        ("{ text = 'a', align = 'top' }", "not one of left, center, right"),
        ("['a', { big = '{{' }]", "cell 2.big: bad syntax"),
        ("[['a']]", "is not a cell"),
        ("[]", "there are 0 cells"),
        ("[1, 2, 3, 4, 5, 6, 7, 8, 9]", "1 to 8"),
        (&long, "the limit is 1024"),
        ("{ gauge = 'cpu', min = 30, max = 20 }", "30 is not less than max"),
        ("{ bar = 'cpu', max = 'a +' }", "max: bad syntax"),
        ("{ bar = 'cpu', span = '1h' }", "span: unknown key"),
        ("{ graph = 'cpu', style = 'dots' }", "not one of line, bars"),
        ("{ text = 'a', size = 'huge' }", "not one of small, normal, large"),
        ("{ text = 'a', tile = 'bleu' }", "is not a colour"),
        ("{ text = 'a', when = 'a >' }", "when: bad syntax"),
        ("{ each = 'disks', row = ['a'] }", "as in \"day in forecast\""),
        ("{ each = 'x in 5', row = ['a'] }", "each: 5 is a number, not a list"),
        ("{ each = 'x in cpu', row = ['a'] }", "each: cpu is built in, and is not a list"),
        ("{ each = 'a.b in c', row = ['a'] }", "cannot name an item"),
        ("{ each = 'x in v', text = 'a' }", "needs either `row` or `column`"),
        ("{ row = ['a'] }", "it needs `each`"),
        ("['a', { each = 'x in v', row = ['a'] }]", "makes whole rows"),
        ("{ each = 'x in v', row = ['a', '{{'] }", "row 2.row, cell 2: bad syntax"),
        ("{ each = 'x in v', row = [{ graph = 'x', span = '1h' }] }", "has no history"),
        ("{ column = [{ column = ['a'] }] }", "cannot stand in another"),
        (
            "{ each = 'a in v', row = { each = 'b in a', row = { each = 'c in b', row = 'c' } } }",
            "at most 2 `each`",
        ),
    ] {
        let mistake = Draft::read(&text(row)).unwrap_err();
        assert!(
            mistake.message.starts_with("page.music, row 2") && mistake.message.contains(cause),
            "{row}: {mistake:?}"
        );
        assert_eq!(mistake.line, Some(4), "{row}");
    }
}

#[test]
fn mistakes_around_the_rows() {
    for (text, line, cause) in [
        ("[page.a]\nrow = ['a']", 1, "is \"row\" meant to be \"rows\"?"),
        ("[page.a]\nrows = ['a']\nwhen = 'a >'", 3, "page.a.when: bad syntax"),
        ("[page.a]\nrows = ['a']\n\nseconds = 0", 4, "from 1 to"),
        ("[page.a]\nrows = ['a']\nurgnet = true", 3, "did you mean \"urgent\"?"),
        ("[page.a]\nrows = []", 2, "there are 0 rows"),
        ("\n[page.canvas]\nrows = ['a']", 2, "choose another name"),
        ("[page]\nrows = ['a']", 2, "as in [page.music]"),
        ("[page.a]\n\nrows = ['a\n]", 3, ""),
        ("[pgae.a]\nrows = ['a']", 1, "did you mean \"page\"?"),
    ] {
        let mistake = Draft::read(text).unwrap_err();
        assert!(mistake.message.contains(cause) && mistake.line == Some(line), "{text}: {mistake:?}");
    }
}

#[test]
fn a_name_close_to_a_built_in_one_is_doubted() {
    for (name, meant) in
        [("tmep", "temp"), ("CPU", "cpu"), ("mem", "memory"), ("hostname", "host"), ("upttime", "uptime")]
    {
        let warnings = Draft::read(&text(&format!("'{{{{ {name} }}}}'"))).unwrap().warnings;
        assert!(
            warnings.len() == 1 && warnings[0].message.contains(&format!("did you mean \"{meant}\"")),
            "{warnings:?}"
        );
        assert_eq!(warnings[0].line, Some(4));
    }
    let own = "'{{ song }} {{ room_temp }} {{ temp2 }} {{ temp }} {% for i in list %}{{ i }}{% endfor %}'";
    let warnings = Draft::read(&(text(own) + "[value.temp2]\nfile = '/a'")).unwrap().warnings;
    assert!(warnings.is_empty(), "{warnings:?}");
}

#[test]
fn a_page_replaces_a_built_in_one_and_names_keep_their_order() {
    let draft =
        Draft::read("[page.Zed-1]\nrows = 'z'\n[page.status]\nseconds = 9\nrows = [{ Text = 's' }]").unwrap();
    assert_eq!(draft.names, ["zed_1", "status"]);
    assert_eq!(draft.book.page("STATUS").unwrap().seconds.as_secs(), 9);
    assert_eq!(draft.book.names().collect::<Vec<_>>(), ["clock", "status", "zed_1"]);
}
