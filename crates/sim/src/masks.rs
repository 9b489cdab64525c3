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
    /// The WS0010's font 0.
    WinstarJapanese,
    /// The WS0010's font 1.
    WinstarEuropeanOne,
    /// The WS0010's font 2.
    WinstarRussian,
    /// The WS0010's font 3.
    WinstarEuropeanTwo,
}

impl Mask {
    /// The character that `code` shows.
    pub fn character(self, code: u8) -> char {
        let chart = match self {
            // Hebrew and Arabic.
            Self::WinstarJapanese if matches!(code >> 4, 1 | 8 | 9) => return UNNAMED,
            Self::WinstarRussian if matches!(code >> 4, 1 | 8 | 9) => {
                let latin = if code < 0x80 { code + 0xB0 } else { code + 0x50 };
                return char::from(latin);
            }
            Self::Japanese | Self::WinstarJapanese => &JAPANESE,
            Self::European => &EUROPEAN,
            Self::Cyrillic | Self::WinstarRussian => &CYRILLIC,
            Self::WinstarEuropeanOne => &WINSTAR_EUROPEAN_ONE,
            Self::WinstarEuropeanTwo => &WINSTAR_EUROPEAN_TWO,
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

const WINSTAR_EUROPEAN_ONE: [&str; 15] = [
    "                ",
    " !\"#$%&'()*+,-./",
    "0123456789:;<=>?",
    "@ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ[¥]^_",
    "`abcdefghijklmno",
    "pqrstuvwxyz{|}→←",
    "ÛÙÚÜûùúÔÒÓºôòóö¿",
    "ÊÈÉËêèéë�Ä�âàáä�",
    "�îìíï¡Ññ�������Æ",
    "§±ĳ↑↓↵ƒ£⇥���¶½⅓¼",
    "øĿÐßç�¤�µØÿÃ¢ãÕõ",
    "˙¨°�´˜÷«»ŀ\\×®©™≡",
    "α���⅔¾ρ�������Ю�",
    "��θ∞ΩβΣ�����й��█",
];

const WINSTAR_EUROPEAN_TWO: [&str; 15] = [
    "±≡��������≈∫��²³",
    " !\"#$%&'()*+,-./",
    "0123456789:;<=>?",
    "@ABCDEFGHIJKLMNO",
    "PQRSTUVWXYZ[\\]^_",
    "`abcdefghijklmno",
    "pqrstuvwxyz{|}~Δ",
    "ÇüéâäàåçêëèïîìÄÅ",
    "ÉæÆôöòûùÿÖÜñÑªº¿",
    "áíóú¢£¥₧ƒ¡ÃãÕõØø",
    "˙¨°�´½¼×÷≤≥«»≠√‾",
    "��∞�↵↑↓→←┌┐└┘·®©",
    "™†§¶Γ�ΘΛΞΠΣΥΦΨΩα",
    "βγδεζηθικλμνξπρσ",
    "τυχψω▼▶◀��������",
];
