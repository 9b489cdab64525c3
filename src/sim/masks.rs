//! What each character ROM shows for codes 10 to FF, as the charts print them: a row per high nibble.

/// Stands for a cell whose glyph is unknown or is not one Unicode character.
const UNNAMED: char = '\u{fffd}';

/// A character ROM.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mask {
    /// English and Japanese (A00).
    Japanese,
    /// European (A02).
    European,
    /// English and Cyrillic.
    Cyrillic,
}

impl Mask {
    /// The character that `code` shows.
    pub fn character(self, code: u8) -> char {
        let chart = match self {
            Self::Japanese => &JAPANESE,
            Self::European => &EUROPEAN,
            Self::Cyrillic => &CYRILLIC,
        };
        let row = usize::from(code >> 4).checked_sub(1).map(|row| chart[row]);
        row.and_then(|row| row.chars().nth(usize::from(code & 15))).unwrap_or(UNNAMED)
    }
}

const JAPANESE: [&str; 15] = [
    "                ",
    " !\"#$%&'()*+,-./",
    "0123456789:;<=>?",
    "@ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ[¥]^_",
    "`abcdefghijklmno",
    "pqrstuvwxyz{|}→←",
    "                ",
    "                ",
    " ｡｢｣､･ｦｧｨｩｪｫｬｭｮｯ",
    "ｰｱｲｳｴｵｶｷｸｹｺｻｼｽｾｿ",
    "ﾀﾁﾂﾃﾄﾅﾆﾇﾈﾉﾊﾋﾌﾍﾎﾏ",
    "ﾐﾑﾒﾓﾔﾕﾖﾗﾘﾙﾚﾛﾜﾝﾞﾟ",
    "αäβεμσρg√�jˣ¢Ⱡñö",
    "pqθ∞ΩüΣπ�y千万円÷ █",
];

const EUROPEAN: [&str; 15] = [
    "▶◀“”⏫⏬●↲↑↓→←≤≥▲▼",
    " !\"#$%&'()*+,-./",
    "0123456789:;<=>?",
    "@ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ[\\]^_",
    "`abcdefghijklmno",
    "pqrstuvwxyz{|}~⌂",
    "БДЖЗИЙЛПУЦЧШЩЪЫЭ",
    "α♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩",
    "⏸¡¢£¤¥¦§ƒ©ª«ЮЯ®‘",
    "°±²³₧µ¶·ω¹º»¼½¾¿",
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ",
    "ÐÑÒÓÔÕÖ×ФÙÚÛÜÝÞß",
    "àáâãäåæçèéêëìíîï",
    "ðñòóôõö÷øùúûüýþÿ",
];

const CYRILLIC: [&str; 15] = [
    "����������������",
    " !\"#$%&'()*+,-./",
    "0123456789:;<=>?",
    "@ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ[¢]^_",
    "`abcdefghijklmno",
    "pqrstuvwxyz���↵�",
    "����������������",
    "����������������",
    "БГЁЖЗИЙЛПУФЧШЪЫЭ",
    "ЮЯбвгёжзийклмнпт",
    "чшъыьэюя«»„”№¿ƒ£",
    "�����×�ⅠⅡ↑↓⇤⇥��·",
    "ДЦЩдфцщ´¨˜éçĳ🔔◌○",
    "¼⅓½¾���������§¶█",
];
