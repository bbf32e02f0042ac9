//! `--format`, and the formats that `-d` knows by their magic numbers.

use crate::common::{has_gnu_tool, shared};
use crate::sandbox::{Sandbox, sample};
use huffkit::{Codec, Format};

const WITH_MAGIC: [&str; 6] =
    ["pack", "sq", "tamayo-huf", "tamayo-huf-lp64", "tamayo-fgk", "tamayo-vitter"];

fn suffix(format: Format) -> &'static str {
    match format {
        Format::Pack => "z",
        Format::Gzip => "gz",
        _ => format.name(),
    }
}

#[test]
fn every_format_round_trips_under_its_own_suffix() {
    let sandbox = Sandbox::new();
    let rows: String = (0..256).map(|symbol| format!("{symbol}\t{}\n", symbol + 1)).collect();
    sandbox.write("counts.tsv", format!("symbol\tcount\n{rows}"));
    for &format in Format::ALL {
        let table = if format.needs_table() { "--table counts.tsv" } else { "" };
        let size = if format.needs_size() { "--size 20000" } else { "" };
        let (options, name) =
            (format!("--format {format} {table}"), format!("b.{}", suffix(format)));
        sandbox.ok(&format!(
            "cp a b; huffkit {options} b; rm b; huffkit -d {options} {size} {name}; cmp a b
             cat a | huffkit {options} | huffkit -d {options} {size} | cmp - a"
        ));
    }
}

#[test]
fn formats_with_a_magic_number_are_recognised() {
    let sandbox = Sandbox::new();
    for name in WITH_MAGIC {
        sandbox.ok(&format!("huffkit -c --format {name} a >old; huffkit -d <old | cmp - a"));
        assert!(sandbox.ok("huffkit -l old").contains(&format!(" {name} ")));
    }
}

#[test]
fn what_a_format_lacks_is_asked_for() {
    let sandbox = Sandbox::new();
    sandbox.says("cp a b; huffkit -q --rm --format bcl b", 0, "--size 20000");
    sandbox.refuses("huffkit -d b.bcl", 1, "suggests --format bcl");
    sandbox.refuses("huffkit -d --format bcl b.bcl", 1, "--size");
    sandbox.refuses("huffkit --format teeworlds a", 1, "--table");
    sandbox.refuses("huffkit --format pack -c a a", 1, "cannot be joined");
    sandbox.refuses("cat a | huffkit --format pack --memory-limit 1K", 1, "--memory-limit");
    sandbox.refuses("cat a a a a | huffkit --format q3-adaptive -o out", 1, "65535");
}

#[test]
fn sq_stores_the_bare_name_and_takes_padding() {
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir d; cp a d/NOTES.TXT; huffkit --format sq -o NOTES.QQ d/NOTES.TXT");
    let mut squeezed = sandbox.read("NOTES.QQ");
    assert_eq!(&squeezed[4..14], b"NOTES.TXT\0");
    squeezed.extend([0x1A; 100]);
    sandbox.write("NOTES.QQ", squeezed);
    sandbox.ok("huffkit -d NOTES.QQ; cmp NOTES a");
}

#[test]
fn bytes_after_the_end_are_a_warning_and_their_file_is_kept() {
    for format in ["pack", "sq", "nelson-huff", "nelson-ahuff", "tamayo-huf", "tamayo-vitter"] {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!("huffkit --format {format} -o one a; cat one a >two"));
        for options in ["-t", "-l", "-dc"] {
            sandbox.says(&format!("huffkit {options} --format {format} two"), 2, "are ignored");
        }
        sandbox.run(&format!("huffkit -qt --format {format} two"), 2);
        sandbox.says(&format!("huffkit -d --rm --format {format} -o b two"), 2, "two: kept");
        sandbox.write("one", [sandbox.read("one"), vec![7, 0x1A, 0x1A], vec![0; 1 << 20]].concat());
        sandbox.ok(&format!("huffkit -d --rm --format {format} -o c one; cmp a b; cmp a c"));
        assert_eq!(sandbox.names(), ["a", "b", "c", "two"]);
    }
}

#[test]
fn joined_files_restore_to_joined_contents() {
    for format in WITH_MAGIC {
        let sandbox = Sandbox::new();
        sandbox.ok(&format!(
            "printf x >b; echo hello >c; cat b c a b >all
             for name in a b c; do huffkit --format {format} -o $name.old $name; done
             cat b.old c.old a.old b.old | huffkit -d | cmp - all
             cat b.old c.old a.old b.old | huffkit -d --format {format} | cmp - all
             head -c 9000 /dev/zero >pad; cat b.old pad c.old a.old pad b.old pad >joined
             huffkit -d --rm -o copy joined; cmp copy all; test ! -e joined; cat a.old a.old >two"
        ));
        assert!(sandbox.ok("huffkit -l two").contains(" 40000 "));
        sandbox.ok("huffkit -t --output-limit 40000 --size 40000 two");
        sandbox.refuses("huffkit -d --output-limit 39999 -o out two", 1, "limit");
        sandbox.ok("{ cat a.old; head -c 2000 a.old; } >cut");
        sandbox.refuses("huffkit -d --rm -o out cut", 1, "truncated");
    }
}

#[test]
fn joined_files_may_differ_in_format() {
    Sandbox::new()
        .ok("for format in pack sq tamayo-fgk; do huffkit -c --format $format a; done >old
         huffkit -c a >>old; cat a a a a >all; huffkit -d <old | cmp - all");
}

#[test]
fn a_suffix_tells_a_format_that_has_no_magic_number() {
    let sandbox = Sandbox::new();
    for (format, suffix) in [
        ("nelson-ahuff", "ahuff"),
        ("nelson-huff", "HUFF"),
        ("nelson-huff", "nelson-huff"),
        ("q3-adaptive", "q3-adaptive"),
    ] {
        sandbox.ok(&format!(
            "mkdir d; huffkit --format {format} -o d/b.{suffix} a; : >empty
             huffkit --format {format} -o d/c.{suffix} empty
             huffkit -t d/b.{suffix}; huffkit -dr d; cmp a d/b; cmp empty d/c; rm -r d"
        ));
    }
    sandbox.ok("huffkit --format bcl a; huffkit -dc --size 20000 a.bcl | cmp - a");
    sandbox.ok("huffkit -o frame.huff a; huffkit -d --rm frame.huff; cmp a frame");
}

#[test]
fn a_suffix_wins_over_a_magic_number_that_came_by_chance() {
    // The first two bytes of this format are the ends of a range of byte values.
    for magic in [[0x1F, 0x1F], [0x1F, 0x9D], [0xFA, 0xFF], [0x76, 0xFF]] {
        let sandbox = Sandbox::new();
        sandbox.write("b", Vec::from_iter(magic[0]..=magic[1]));
        sandbox.ok("huffkit --format nelson-huff -o c.huff b; huffkit -d c.huff; cmp b c");
        assert_eq!(sandbox.read("c.huff")[..2], magic);
    }
}

#[test]
fn a_suffix_that_other_programs_use_is_not_trusted_far() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit --format nelson-ahuff -o b.ahuff a; cat b.ahuff a >c.ahuff; cp a d.huff");
    sandbox.refuses("huffkit -d c.ahuff", 1, "is not the nelson-ahuff file");
    sandbox.refuses("huffkit -d d.huff", 1, "is not the nelson-huff file");
    sandbox.says("huffkit -d --rm b.ahuff", 0, "b.ahuff: kept");
    sandbox.ok("huffkit -df --rm --format nelson-ahuff b.ahuff; cmp a b; test ! -e b.ahuff");
}

#[test]
fn the_neighbouring_formats_are_named() {
    let sandbox = Sandbox::new();
    let cases: [(&[u8], &str, &str); 3] = [
        (b"\x1F\x1F\0\0\0\x03", "d/b.z", "is in the old pack format"),
        (b"\xFA\xFFNOTE.TXT\0\0\x1A", "d/NOTE.TQT", "is in SQ2 format"),
        (b"\x76\xFENOTE.TXT\0", "d/NOTE.TZT", "is in Crunch format"),
    ];
    for (bytes, name, words) in cases {
        sandbox.ok("rm -rf d; mkdir d");
        sandbox.write(name, bytes);
        for options in ["-d", "-t", "-l", "-d <", "-t --format pack", "-t --format sq"] {
            sandbox.says(&format!("huffkit {options} {name}"), 1, words);
        }
        sandbox.says("huffkit -dr d", 1, words);
    }
}

#[test]
fn a_file_is_kept_when_its_size_cannot_be_reported() {
    let sandbox = Sandbox::new();
    for nowhere in ["2>&-", "2>/dev/null", "2</dev/null", "2<a"] {
        sandbox.run(&format!("huffkit -f --rm --format bcl a {nowhere}"), 2);
        assert_eq!(sandbox.read("a"), sample());
    }
    sandbox.ok("huffkit -f --rm --format bcl --size 20000 a 2>&-; test ! -e a");
}

#[test]
fn a_file_is_kept_when_a_wrong_size_would_go_unnoticed() {
    let sandbox = Sandbox::new();
    sandbox.ok("printf abababab | huffkit --format bcl -o b.bcl");
    sandbox.says("huffkit -d --rm --format bcl --size 7 b.bcl", 0, "b.bcl: kept");
    assert_eq!(sandbox.ok("huffkit -dc --format bcl --size 8 b.bcl"), "abababab");
}

#[test]
fn a_known_suffix_wins_over_the_stored_name() {
    let mut codec = Codec::legacy(Format::Sq).unwrap();
    codec.set_name(b"../stored").unwrap();
    let sandbox = Sandbox::new();
    sandbox.ok("mkdir d");
    sandbox.write("d/b.sq", codec.compress_to_vec(&sample()).unwrap());
    sandbox.ok("cd d; huffkit -df b.sq; cmp b ../a");
    assert_eq!(sandbox.ok("find . -type f | sort"), "./a\n./d/b\n./d/b.sq\n");
}

#[test]
fn gzip_and_huffkit_read_each_others_files() {
    if has_gnu_tool("gzip") {
        let sandbox = Sandbox::new();
        sandbox.ok("cat a a >aa; huffkit --format gzip a; gzip -dc a.gz | cmp - a
             huffkit --format gzip -c a a | gzip -d | cmp - aa
             cp a b; gzip -9 b; cat b.gz a.gz | huffkit -d | cmp - aa
             huffkit -d --rm b.gz; cmp a b");
        assert!(sandbox.ok("huffkit -l a.gz").contains(" gzip "));
        assert_eq!(sandbox.names(), ["a", "a.gz", "aa", "b"]);
    }
}

#[test]
fn bytes_after_a_gzip_file_are_treated_as_gzip_treats_them() {
    let sandbox = Sandbox::new();
    sandbox.ok("huffkit --format gzip a");
    let (file, has_gzip) = (sandbox.read("a.gz"), has_gnu_tool("gzip"));
    let after_zeros = [&[0; 9], &file[..]].concat();
    let cases: [(&[u8], i32); 8] = [
        (&[0], 0),
        (&[0; 300_000], 0),
        (b"junk", 2),
        (b"x\0\0", 2),
        (b"\x1A\x1A", 2),
        (&after_zeros, 2),
        (&file[..1], 1),
        (&file[..20], 1),
    ];
    for (after, status) in cases {
        sandbox.write("b.gz", [&file, after].concat());
        sandbox.run("huffkit -t b.gz", status);
        if has_gzip {
            sandbox.run("gzip -t b.gz", status);
        }
        if status != 1 {
            sandbox.run("huffkit -df --rm b.gz", status);
            assert!(
                sandbox.read("b") == sample() && sandbox.path("b.gz").exists() == (status == 2)
            );
        }
    }
}

#[test]
fn an_arc_member_without_its_end_symbol_is_read_with_its_size() {
    let sandbox = Sandbox::new();
    sandbox.ok("printf babab | huffkit --format arc-squeeze -o whole");
    sandbox.write("cut", sandbox.read("whole").split_last().unwrap().1);
    assert_eq!(sandbox.ok("huffkit -dc --format arc-squeeze --size 5 cut"), "babab");
    sandbox.refuses("huffkit -t --format arc-squeeze cut", 1, "truncated");
}

#[test]
fn gzip_reads_what_is_packed() {
    if has_gnu_tool("gzip") {
        Sandbox::new().ok("huffkit --format pack a; gzip -dc a.z | cmp - a");
    }
}

#[test]
fn the_original_programs_files_are_written_and_read_byte_for_byte() {
    let Some(folder) = shared("legacy") else { return };
    let sandbox = Sandbox::new();
    std::os::unix::fs::symlink(std::path::absolute(folder).unwrap(), sandbox.path("old")).unwrap();
    for &format in Format::ALL.iter().take_while(|&&format| format != Format::Deflate) {
        let table = match format {
            Format::Q3Fixed => "--table old/formats/q3-fixed-counts.tsv",
            Format::Teeworlds => "--table old/formats/teeworlds-table.tsv",
            _ => "",
        };
        let size = sandbox.read("old/inputs/prose-4k").len();
        let vector = format!("old/vectors/{format}/prose-4k.*");
        sandbox.ok(&format!(
            "huffkit -c --format {format} {table} old/inputs/prose-4k | cmp - {vector}
             huffkit -dc --format {format} {table} --size {size} {vector} | cmp - old/inputs/prose-4k"
        ));
    }
    sandbox.ok("huffkit -t old/real/pack/*.z old/real/sq/*.QQ");
}
