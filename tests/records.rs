//! Ground-motion files, as they come and as people save them.

mod common;

use std::path::PathBuf;

use fesra::{ErrorKind, Result, Results, read_record};

const VALUES: [f64; 6] = [0.0063, -0.00364, -1.5e-5, 0.25, -0.31882, 0.0];
const TITLE: &str = "PEER NGA STRONG MOTION DATABASE RECORD\nMade-up, 1/1/2000, Señal, 90\nACCELERATION TIME SERIES IN UNITS OF G\n";
const BLOCK: &str =
    "   .6300000E-02  -.3640000E-02  -.1500000E-04   .2500000E+00\n  -.3188200E+00   .0000000E+00\n";

fn read_bytes(bytes: &[u8], options: &str) -> Result<Results> {
    let name = format!("séisme d'été {:?}.TXT", std::thread::current().id());
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, bytes).unwrap();
    read_record(path, options)
}

/// A table of `VALUES` at 0.02 s, with `{t}` and `{a}` in `row` filled in.
fn table(header: &str, row: &str) -> String {
    let fill = |(i, a): (usize, &f64)| {
        row.replace("{t}", &(i as f64 / 50.0).to_string())
            .replace("{a}", &a.to_string())
            .replace("{i}", &i.to_string())
            + "\n"
    };
    header.to_string() + &VALUES.iter().enumerate().map(fill).collect::<String>()
}

#[track_caller]
fn reads(text: &str, options: &str, unit: &str) {
    let utf16 = |bytes: fn(u16) -> [u8; 2], mark: &str| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let saved = [
        text.into(),
        text.trim_end().into(),
        format!("\u{feff}{text}").into(),
        text.replace('\n', "\r\n\r\n").into(),
        text.replace('\n', "\r").into(),
        text.to_uppercase().into(),
        text.chars().map(|c| c as u8).collect(),
        utf16(u16::to_le_bytes, "\u{feff}"),
        utf16(u16::to_be_bytes, "\u{feff}"),
        utf16(u16::to_le_bytes, ""),
    ];
    for (i, bytes) in saved.iter().enumerate() {
        let record = read_bytes(bytes, options).unwrap_or_else(|error| panic!("form {i} of\n{text}{error}"));
        let found = (record.get("acceleration"), record.scalar("dt"), record.text("unit"));
        assert_eq!(found, (Ok(&VALUES[..]), Ok(0.02), Ok(Some(unit))), "form {i} of\n{text}");
    }
}

#[track_caller]
fn refuses(text: &str, line: usize, words: &str) {
    let error = read_bytes(text.as_bytes(), "").unwrap_err();
    let message = error.to_string();
    assert!(message.contains(&format!("line {line}:")) && message.contains(words), "{message}");
    assert!(matches!(error.kind(), ErrorKind::BadData | ErrorKind::TooLarge));
}

#[test]
fn real_records_have_their_published_length_step_and_peak() {
    let folder = common::root().join("../shared/records");
    if !folder.exists() {
        return println!("skipped: the recorded ground motions are not beside the checkout");
    }
    for (name, points, dt, peak) in [
        ("elCentro", 1559, 0.02, 0.31882),
        ("ARL360", 2000, 0.02, 0.3080574),
        ("ANLCSOU", 1215, 0.02, 0.04087659),
        ("Oak_2_50_5_FN", 7997, 0.005, 0.909937),
    ] {
        let record = read_record(folder.join(format!("{name}.AT2")), "").unwrap();
        let values = record.get("acceleration").unwrap();
        assert_eq!((values.len(), record.scalar("dt"), common::largest(values)), (points, Ok(dt), peak));
        assert_eq!(record.text("unit"), Ok(Some("g")));
    }
}

#[test]
fn peer_files_are_read_in_all_their_forms() {
    for promise in [
        "NPTS=      6, DT=   .0200 SEC,",
        "npts=6,dt=2.0D-02sec",
        "    6    0.0200    NPTS, DT",
        "NPTS: 6\nDT: 20 msec",
    ] {
        let run_together = BLOCK.replace("  -", "-").replace('E', "D");
        for block in [BLOCK, &run_together, &format!("{}   .0000000E+00\n", BLOCK.trim_end())] {
            reads(&format!("{TITLE}{promise}\n{block}"), "", "g");
        }
    }
    reads(&format!("{TITLE}NPTS= 6, DT= 0,02 SEC\n{}", BLOCK.replace('.', "0,")), "", "g");
    reads(&table("NPTS= 6; DT= 0.02\n", "{a}").replace('.', ","), "", "");
    reads(&table("# NPTS= 6, DT= 0.02\ntime,acc\n", "{t},{a}"), "", "");
}

#[test]
fn columns_are_read_as_people_save_them() {
    for mark in [",", ", ", ";", "\t", "   ", " | "] {
        let text = table(
            &format!("Señal, 1940\n\nTime (s){mark}Acceleration (m/s²)\n"),
            &format!("{{t}}{mark}{{a}}"),
        );
        reads(&text, "", "m/s2");
        reads(&table("", &format!("{{t}}{mark}{{a}}{mark}")), "", "");
        if mark != "," {
            reads(&text.replace('.', ","), "", "m/s2");
        }
    }
    reads(&table("\"t\",\"a [g]\"\n", "\"{t}\",\"{a}\"").replace('.', ","), "", "g");
    reads(
        &(table("1940\nPGA 313 cm/s2, values in g\n", "{t} {a}") + ",,\n# checked\n*** End Data ***\n"),
        "",
        "g",
    );
    reads(&table("sep=;\naccel;time\ncm/sec/sec;s\n", "{a};{t}"), "", "cm/s2");
    reads(&table(",time,vel,acc_g\n", "{i},{t},7,{a}"), "", "g");
    reads(&table("", "{t} 7 {a}"), "column=2", "");
    reads(&table("acceleration in gal\n", "{a}"), "dt=0.02", "gal");
    reads(&table("", "{a}").replace('.', ","), "dt=0.02", "");
    reads(&table("sample,value\n", "{i},{a}"), "dt=0.02", "");
    let rows: Vec<String> = VALUES.iter().zip(0..).map(|(a, i)| format!("{},{a}\n", 20 * i)).collect();
    reads(&format!("time (ms),acc\n{}", rows.concat()), "", "");
}

#[test]
fn times_rounded_by_printing_are_even() {
    let text: String = (0..3000).map(|i| format!("{:.4} {}\n", 5.0 + f64::from(i) / 256.0, i % 7)).collect();
    let record = read_bytes(text.as_bytes(), "").unwrap();
    assert!((record.scalar("dt").unwrap() * 256.0 - 1.0).abs() < 1e-5 && record.scalar("start") == Ok(5.0));
    refuses(&text.replace("\n6.0000 4", ""), 257, "uneven");
}

#[test]
fn damaged_and_ambiguous_files_are_refused_with_their_line() {
    let (peer, columns) = (format!("{TITLE}NPTS= 6, DT= .02 SEC\n{BLOCK}"), table("t,a\n", "{t},{a}"));
    refuses(&peer.replace("= 6", "= 7"), 4, "promises 7 points but the file ends at line 6 with 6");
    refuses(&peer.replace("= 6", "= 4"), 6, "correct NPTS");
    refuses(&peer.replace("= 6", "= 1000000000000"), 4, "limit");
    refuses(&peer.replace(".02 SEC", "0 SEC"), 4, "positive");
    refuses(&peer.replace("DT= .02", ""), 4, "DT");
    refuses(&peer.replace("ACCELERATION", "VELOCITY"), 3, "velocity");
    refuses(&peer.replace("-.3188200E+00", "NaN"), 6, "NaN");
    refuses(&peer.replace(".6300000E-02", "*******"), 4, "promises");
    refuses(&peer.replace("0E-04", "0-104"), 5, "not a finite number");
    refuses(&peer[..peer.len() - 6], 6, "within its last number");
    refuses(&table("NPTS=12, DT=0.02\n", "{t} {a}"), 1, "6 times follow");
    refuses(&columns.replace("0.06,", "0.061,"), 5, "uneven");
    refuses(&columns.replace("0.06,0.25\n", ""), 5, "uneven");
    refuses(&columns.replace("0.04,", "0.02,"), 4, "uneven");
    for broken in ["nan", "1e999", "#DIV/0!", "0.25g"] {
        refuses(&columns.replace("0.25", broken), 5, "not a finite number");
    }
    refuses(&columns.replace("0.25", ""), 5, "missing value");
    refuses(&columns.replace("0.0063", "x"), 2, "first row");
    refuses(&columns.replace("\n0,", "\n#REF!,"), 2, "first row");
    refuses(&columns.replace("t,a", "time,velocity"), 2, "which of 2 columns");
    refuses(&table("", "{t} 1 {a}"), 1, "option column");
    refuses(&table("", "{a}"), 1, "option dt");
    refuses("0,5\n1,25\n2,75\n", 1, "decimal mark or a separator");
    refuses("0.00;1,5\n0.02;2.5\n", 1, "one decimal mark");
    refuses("", 1, "no line of numbers");
    refuses("PK\x03\x04", 1, "not a text file");
    assert_eq!(read_bytes(columns.as_bytes(), "dt=0.01").unwrap_err().kind(), ErrorKind::BadData);
    assert_eq!(read_bytes(b"1\n2\n", "dt=-1").unwrap_err().kind(), ErrorKind::InvalidValue);
}

#[test]
fn c_reads_a_record_and_names_a_missing_file() {
    assert_eq!(common::run_c_test("record"), "");
}
