use crate::run::{best, refuses};

const COMMAND: &str = "rect --width 2 --height 2";
const CLEAN: &str = "x,y,weight\n0.5,1,1200\n1.5,2,30\n9,9,7\n";

#[test]
fn ordinary_forms_give_the_clean_answer() {
    let utf16: Vec<u8> = format!("\u{feff}{CLEAN}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        CLEAN.replace(',', "\t"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("Report\n# exported today\n{CLEAN}  \n,,\n"),
        CLEAN.replace("1200", "1200.0").replace("x,y", " X , Y "),
    ];
    for form in forms.map(String::into_bytes).into_iter().chain([utf16]) {
        assert_eq!(best(&form, COMMAND), best(CLEAN, COMMAND), "{}", String::from_utf8_lossy(&form));
    }
    assert_eq!(best(CLEAN, COMMAND)["weight"], 1230);
}

#[test]
fn a_doubtful_decimal_mark_is_never_guessed() {
    let (commas, thousands) = (CLEAN.replace(',', ";").replace('.', ","), "x;y;weight\n0;0;1.200\n");
    refuses(&commas, COMMAND, &["line 2", "--decimal comma"]);
    assert_eq!(best(&commas, &format!("{COMMAND} --decimal comma")), best(CLEAN, COMMAND));
    refuses(thousands, COMMAND, &["1.200", "--decimal point"]);
    refuses(thousands, &format!("{COMMAND} --decimal comma"), &["1.200"]);
    assert_eq!(best(thousands, &format!("{COMMAND} --decimal point"))["weight"], 1.2);
}

#[test]
fn a_row_of_another_length_is_an_error() {
    refuses("x,y,weight\n0,0,1\n0,0,1,200\n", COMMAND, &["line 3", "4 fields"]);
    refuses("", COMMAND, &["empty"]);
}
