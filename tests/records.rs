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

/// A made-up motion, as it reads back from seven digits.
fn motion(count: usize, turn: f64) -> Vec<f64> {
    (0..count).map(|i| format!("{:.7E}", 0.1 * (turn * i as f64 + 1.0).sin()).parse().unwrap()).collect()
}

fn wrapped(values: &[f64], width: usize) -> String {
    values
        .chunks(width)
        .map(|line| line.iter().map(|x| format!("{x:15.7E}")).collect::<String>() + "\n")
        .collect()
}

/// Columns side by side.
fn beside(columns: &[&[f64]]) -> String {
    let rows: Vec<f64> =
        (0..columns[0].len()).flat_map(|i| columns.iter().map(move |column| column[i])).collect();
    wrapped(&rows, columns.len())
}

fn times(count: usize, dt: f64) -> Vec<f64> {
    (0..count).map(|i| i as f64 * dt).collect()
}

#[track_caller]
fn gives(text: &str, options: &str, values: &[f64], dt: f64) {
    let record = read_bytes(text.as_bytes(), options).unwrap_or_else(|error| panic!("{text:.300}\n{error}"));
    assert_eq!((record.get("acceleration"), record.scalar("dt")), (Ok(values), Ok(dt)), "{text:.300}");
}

#[track_caller]
fn says(text: &str, options: &str, words: &[&str]) {
    let Err(error) = read_bytes(text.as_bytes(), options) else { panic!("it was read:\n{text:.300}") };
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{text:.300}\n{error}");
}

#[test]
fn one_series_is_read_along_its_lines_and_a_full_block_offers_both_readings() {
    let (long, full) = (motion(202, 0.37), motion(200, 0.37));
    for width in [3, 4, 5, 8] {
        gives(&wrapped(&long, width), "dt=0.01", &long, 0.01);
        gives(&wrapped(&long, width), "dt=0.01 layout=rows", &long, 0.01);
        says(&wrapped(&long, width), "", &["option dt"]);
        says(&wrapped(&long, width), "dt=0.01 column=0", &["one series", "layout=rows"]);
    }
    for width in [2, 5, 8] {
        gives(&wrapped(&full, width), "dt=0.01 layout=rows", &full, 0.01);
        for options in ["", "dt=0.01", "dt=0.01 column=0", "dt=0.01 column=1"] {
            says(&wrapped(&full, width), options, &["layout=rows", "layout=columns"]);
        }
    }
    // A title with as many words as a line has values names no columns.
    gives(&format!("El Centro acceleration in g\n{}", wrapped(&long, 5)), "dt=0.01", &long, 0.01);
    gives(&wrapped(&long, 202), "dt=0.01", &long, 0.01);
    let ragged = wrapped(&long[..21], 7) + &wrapped(&long[21..45], 6) + &wrapped(&long[45..], 7);
    gives(&ragged, "dt=0.01 layout=rows", &long, 0.01);
    says(&ragged, "dt=0.01", &["layout=rows"]);
    let gap = wrapped(&long[..54], 5) + &wrapped(&long[55..], 5);
    says(&gap, "dt=0.01 layout=rows", &["line 11", "missing value"]);
    says(&(" 0.01\n".to_string() + &wrapped(&long, 5)), "dt=0.01 layout=rows", &["line 1:"]);
    says(&wrapped(&full, 5), "dt=0.01 layout=rows column=1", &["one of the two"]);
    let pairs: Vec<f64> = times(202, 0.02).into_iter().zip(&long).flat_map(|(t, &a)| [t, a]).collect();
    gives(&wrapped(&pairs, 6), "", &long, 0.02);
}

#[test]
fn a_column_is_never_guessed() {
    let (t, [a, b, c]) = (times(60, 0.02), [0.11, 0.17, 0.07].map(|turn| motion(60, turn)));
    for header in [
        "",
        "Loma Prieta acceleration record\n",
        "time N E U\n",
        "t,acc_x,y,z\n",
        "#AmplitudeMAX. U:    6.999~   -7.118\n#DataSequence: Time U(+); N(+); E(+)\n#Data: 4F10.3\n",
    ] {
        let text = header.to_string() + &beside(&[&t, &a, &b, &c]);
        says(&text, "", &["option column"]);
        gives(&text, "column=2", &b, 0.02);
        says(&text, "dt=0.02 layout=rows", &["column of times"]);
    }
    says(&format!("time N E\n{}", beside(&[&t, &a, &b])), "", &["option column", "N, E"]);
    let bare = beside(&[&a, &b, &c]);
    for (column, values) in [&a, &b, &c].into_iter().enumerate() {
        for header in ["", "N-S E-W U-D\n", "L V T\n"] {
            gives(&format!("{header}{bare}"), &format!("dt=0.02 column={column}"), values, 0.02);
        }
    }
    // A table that has lost the end of its last row is not one series.
    says(&bare[..bare.len() - 16], "dt=0.02", &["cut off"]);
    let timed = beside(&[&t, &a]);
    says(&timed[..timed.len() - 16], "dt=0.02", &["cut-off"]);
    let series = motion(300, 0.2);
    let led: Vec<f64> =
        series.chunks(5).zip(times(60, 0.1)).flat_map(|(line, t)| [&[t], line].concat()).collect();
    says(&wrapped(&led, 6), "column=1", &["one series"]);
}

#[test]
fn a_column_that_counts_rows_or_milliseconds_is_not_taken_for_seconds() {
    let a = motion(60, 0.3);
    for step in [1.0, 5.0] {
        says(&beside(&[&times(60, step), &a]), "", &["option dt"]);
        gives(&beside(&[&times(60, step), &a]), "dt=0.005", &a, 0.005);
    }
    gives(&beside(&[&times(60, 1.0), &times(60, 0.02), &a]), "", &a, 0.02);
    gives(&format!("Kobe earthquake, 1995\n{}", beside(&[&times(61, 0.02)[1..], &a])), "", &a, 0.02);
}

#[test]
fn a_step_in_the_header_is_used_and_binds_the_option() {
    let a = motion(100, 0.3);
    for header in [
        "SAMPLING_INTERVAL_S: 0.005000\nNDATA: 100\nUNITS: cm/s^2",
        "dt=0.005\nunit: m/s2",
        "# Time step (s): 5.0e-3",
        "Δt = 5 ms",
        "dt,0.005",
        "DT = 0,005",
        "dt = 1/200",
        "#SampleRate(Hz): 200",
        "Sampling frequency = 200 Hz, filter 0.1 to 25 Hz",
        "Chan 1 at 200 samples/sec",
        "100 points at equal spacing of 0.005 sec, 8 points across in a row",
        "Original dt = 0.02\nResampled, dt = 0.005",
        "made-up\n100 0.0050",
        "0.005, 100",
        "100\n0.005",
        "NPTS, DT\n100 0.005",
    ] {
        let text = format!("{header}\n{}", wrapped(&a, 1));
        gives(&text, "", &a, 0.005);
        gives(&text, "dt=0.005", &a, 0.005);
        says(&text, "dt=0.01", &["time step is 0.005"]);
    }
    for header in
        ["Frequency step 0.05 Hz", "Delta = 0.8 km", "High-pass at 0.1 Hz", "5 points moving average"]
    {
        gives(&format!("{header}\n{}", wrapped(&a, 1)), "dt=0.01", &a, 0.01);
    }
    let twice = format!("dt=0.01\ndt=0.02\n{}", wrapped(&a, 1));
    says(&twice, "", &["two time steps"]);
    gives(&twice, "dt=0.02", &a, 0.02);
    says(&format!("dt=0.01\n{}", beside(&[&times(100, 0.02), &a])), "", &["line 1:", "step by 0.02"]);
}

#[test]
fn a_count_in_the_header_settles_the_layout_and_shows_a_cut() {
    let a = motion(100, 0.3);
    for header in ["NDATA: 100", "Number of points = 100", "NPTS=100", "name\n100 0.01", "100"] {
        for width in [1, 5] {
            gives(&format!("{header}\n{}", wrapped(&a, width)), "dt=0.01", &a, 0.01);
            says(&format!("{header}\n{}", wrapped(&a[..90], width)), "dt=0.01", &[]);
        }
        says(&format!("{header}\n{}", wrapped(&a[..90], 1)), "dt=0.01", &["cut-off"]);
    }
    gives(&format!("100 0.01\n{}", beside(&[&times(100, 0.01), &a])), "", &a, 0.01);
    gives(&format!("100 0.01\n{}", wrapped(&a, 2)), "", &a, 0.01);
    let three = format!(
        "NUMBER OF DATA : 100\nSAMPLING INTERVAL (sec) : 0.01\nN-S E-W U-D\n{}",
        beside(&[&a, &a, &a])
    );
    says(&three, "", &["option column"]);
    gives(&three, "column=1", &a, 0.01);
}

#[test]
fn a_column_of_text_is_passed_over_and_a_clock_gives_the_step() {
    reads(&table("station,time,acc (g)\n", "ELC,{t},{a}"), "", "g");
    reads(&table("", "{t};{a};\"El Centro; 1940\"").replace('.', ","), "", "");
    reads(&table("Latitude 32.8\nLongitude -115.5\nDepth 9\ncode value\n", "ELC {a}"), "dt=0.02", "");
    reads(&table("", "2020-01-02\t{t}\t7\t{a}"), "column=3", "");
    reads(&table("t,a,note\n", "{t},{a},").replace("0.25,", "0.25,peak"), "", "");
    let clock = ["23:59:59.96", "23:59:59.98", "00:00:00.00", "00:00:00.02", "00:00:00.04", "00:00:00.06"];
    let stamped: String =
        clock.iter().zip(VALUES).map(|(time, a)| format!("2020-01-02T{time}Z,{a}\n")).collect();
    reads(&format!("timestamp,acc\n{stamped}"), "", "");
    says(&stamped.replace("00.04", "00.05"), "", &["uneven"]);
    let coded = table("station,time,acc\n", "ELC,{t},{a}");
    says(&coded.replace("0.25", "x"), "", &["line 5", "not a finite number"]);
    says(&coded.replace("0.0063", "x"), "", &["line 2", "first row"]);
    says(&coded.replace("-0.00364", ""), "", &["line 3"]);
    says(&(table("", "ELC,{a}") + "Total,0.1\n"), "dt=0.02", &["line 7", "summary"]);
    says(&(coded.clone() + "checked by me\n"), "", &["line 8"]);
    says(&coded, "column=0", &["is text"]);
    says(&table("t,acc,gain\n", "{t},{a}g,7"), "", &["holds text"]);
}

#[test]
fn velocities_and_displacements_are_refused_however_they_are_labelled() {
    for header in [
        "DATA_TYPE: VELOCITY\nUNITS: cm/s\nPGV_CM/S: 0.3",
        "UNITS: cm/s",
        "units = m",
        "# Ground velocity",
        "Kobe 1995, velocity (cm/sec)",
        "Velocity, integrated from the acceleration",
        "Corrected displacement in cm",
        "Geschwindigkeit",
        "values in in/s",
    ] {
        says(&table(&format!("{header}\n"), "{a}"), "dt=0.02", &["file of accelerations"]);
        says(&table(&format!("{header}\n"), "{t} {a}"), "", &["file of accelerations"]);
    }
    for name in ["vel", "Velocity", "v", "NS (cm/s)", "value [mm]", "ground_velocity", "速度", "acc (m/s)"]
    {
        for options in ["", "column=1"] {
            says(&table(&format!("time,{name}\n"), "{t},{a}"), options, &["file of accelerations"]);
        }
    }
    says(&table("Velocity time series\nt,a\n", "{t},{a}"), "", &["record of velocity"]);
    says(&table("time,value\ns,cm/s\n", "{t},{a}"), "", &["velocity"]);
    says(
        &(table("# acceleration\n", "{a}") + &table("# velocity\n", "{a}")),
        "dt=0.02",
        &["line 8", "velocity"],
    );
    let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("bare.VT2");
    std::fs::write(&path, table("", "{t} {a}")).unwrap();
    assert!(read_record(path, "").unwrap_err().to_string().contains("velocity"));
    for header in [
        "PGV = 30 cm/s, peak displacement 12 cm",
        "Shear wave velocity 760 m/s",
        "VS30_M/S:",
        "A velocity pulse, near the fault",
        "Initial velocity: 0",
        "Acceleration, NS",
        "Acceleration time",
        "Velocity and displacement are in other files\nAcceleration",
    ] {
        gives(&table(&format!("{header}\n"), "{t} {a}"), "", &VALUES, 0.02);
    }
    gives(&table("time,加速度\n", "{t},{a}"), "", &VALUES, 0.02);
    gives(&table("t,a,v,d\n", "{t},{a},7,8"), "", &VALUES, 0.02);
}

#[test]
fn an_esm_file_has_its_step_count_and_unit() {
    let header = "EVENT_NAME: MADE-UP\nEVENT_DEPTH_KM: 9.0\nVS30_M/S: \nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 6\n\
        DURATION_S: 0.120\nUNITS: cm/s^2\nPGA_CM/S^2: -0.31882\nTIME_PGA_S: 0.08\nDATA_TYPE: ACCELERATION\nUSER5: \n";
    reads(&table(header, "{a}"), "", "cm/s2");
    refuses(&table(header, "{a}").replace("0.25\n", ""), 5, "cut-off");
}

#[test]
fn a_knet_file_gives_its_counts_less_their_mean_times_the_scale_factor() {
    let counts: Vec<i32> = (0..100).map(|i| -12_000 + [300, -100, -200, 0][i % 4]).collect();
    let block: String = counts
        .chunks(8)
        .map(|line| line.iter().map(|n| format!("{n:8} ")).collect::<String>() + "\n")
        .collect();
    let text = format!(
        "Origin Time       2000/01/01 00:00:00\nLat.              41.0\nSampling Freq(Hz) 50Hz\nDuration Time(s)  2\n\
         Dir.              E-W\nScale Factor      2000(gal)/8000\nMax. Acc. (gal)   75.000\nMemo.             \n{block}"
    );
    gives(&text, "", &[75.0, -25.0, -50.0, 0.0].repeat(25), 0.02);
    assert_eq!(read_bytes(text.as_bytes(), "").unwrap().text("unit"), Ok(Some("gal")));
    says(&text, "dt=0.01", &["time step is 0.02"]);
    refuses(&text[..text.len() - 37], 4, "cut-off");
    refuses(&text[..text.len() - 4], 21, "within its last number");
    refuses(&text.replace("(gal)/8000", ""), 6, "scale factor");
}

#[test]
fn the_formats_of_other_agencies_are_named_whatever_the_options() {
    let numbers = format!("{0}\n{0}\n{1}", "      -1".repeat(8), wrapped(&motion(83, 0.3), 8));
    for (name, title) in [
        ("SMC", "2 CORRECTED ACCELEROGRAM\n*\nMADE-UP"),
        ("COSMOS", "Corrected acceleration    (Format v01.20 with 13 text lines)\nMade-up"),
        ("CSMIP", "Corrected accelerogram   00000-L0000-00000.00       Chan  1: 360 Deg     from"),
        ("CSMIP", "UNCORRECTED ACCELEROGRAM DATA\nMADE-UP"),
        ("GeoNet", "Uncorrected accelerogram 20000101_000000_MADE_20 GNS Science\nSite MADE"),
    ] {
        for options in ["", "dt=0.01", "dt=0.01 layout=rows", "column=1"] {
            says(&format!("{title}\n{numbers}"), options, &[name]);
        }
        gives(&table(&format!("{title}\n"), "{t} {a}"), "", &VALUES, 0.02);
    }
}

#[test]
fn c_reads_a_record_and_names_a_missing_file() {
    assert_eq!(common::run_c_test("record"), "");
}
