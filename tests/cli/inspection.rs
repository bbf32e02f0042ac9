//! `huffkit codes`, `huffkit tree` and `huffkit analyze`.

use crate::common::{has_tool, noise, root, skewed};
use crate::sandbox::Sandbox;
use huffkit::Width;

#[test]
fn codes_prints_a_header_and_a_row_a_symbol() {
    let printed = Sandbox::new().ok("printf aabbbcddef >b; huffkit codes --method shannon-fano b");
    let rows = "97\t2\t2\t01\n98\t3\t2\t00\n99\t1\t3\t101\n100\t2\t3\t100\n101\t1\t3\t110\n102\t1\t3\t111\n";
    assert_eq!(printed, format!("symbol\tcount\tlength\tcode\n{rows}"));
}

#[test]
fn codes_respects_the_length_limit_and_the_width() {
    let sandbox = Sandbox::new();
    sandbox.write("b", ["A".repeat(17), "B".repeat(4), "C".repeat(8), "D".repeat(3)].concat());
    assert_eq!(sandbox.ok("huffkit codes b | cut -f 3"), "length\n1\n3\n2\n3\n");
    assert_eq!(sandbox.ok("huffkit codes --max-length 2 b | cut -f 3"), "length\n2\n2\n2\n2\n");
    sandbox.says("huffkit codes --max-length 1 b", 1, "4 codes");
    let wide = sandbox.run(r"printf '\1\2\1\2\3' | huffkit codes --symbol-bits 16", 0);
    assert_eq!(wide.stdout.lines().skip(1).collect::<Vec<_>>(), ["513\t2\t1\t0"]);
    assert!(wide.stderr.contains("fill no symbol"));
    assert_eq!(sandbox.ok("huffkit codes /dev/null"), "symbol\tcount\tlength\tcode\n");
}

#[test]
fn each_step_is_the_tree_of_the_input_so_far() {
    for engine in ["static", "adaptive", "set"] {
        let sandbox = Sandbox::new();
        let tree = format!("huffkit tree --engine {engine}");
        sandbox.ok(&format!(
            "printf astrachan_ >b; {tree} --steps steps b >last.dot; cmp last.dot steps/step-0010.dot
             {tree} b | cmp - last.dot; printf astr | {tree} | cmp - steps/step-0004.dot"
        ));
        assert_eq!(sandbox.ok("ls -A steps").lines().count(), 10);
        assert_ne!(sandbox.read("steps/step-0009.dot"), sandbox.read("last.dot"));
        sandbox.says(&format!("{tree} --steps steps b"), 2, "already exists");
    }
}

#[test]
fn the_steps_of_a_long_input_are_limited() {
    let sandbox = Sandbox::new();
    sandbox.says("huffkit tree --steps steps --max-steps 3 a >last.dot", 0, "first 3 steps");
    assert_eq!(sandbox.ok("huffkit tree a | cmp - last.dot; ls -A steps").lines().count(), 3);
}

#[test]
fn sub_steps_show_the_path_and_then_each_change() {
    let sandbox = Sandbox::new();
    let captions = |options: &str| {
        sandbox.ok(&format!(
            "rm -rf steps; printf abb | huffkit tree {options} --steps steps --sub-steps >last.dot
             printf abb | huffkit tree {options} | cmp - last.dot; cmp last.dot steps/step-0003.dot
             cat steps/step-0003-*.dot | sed -n 's/^  label=\"step 3, symbol 98: \\(.*\\)\";/\\1/p'"
        ))
    };
    let fgk = "--engine adaptive --algorithm fgk --escape-policy fixed --escape-weight 0";
    assert_eq!(captions(fgk), "send 10\nswap\nraise\n");
    assert_eq!(captions("--format oneoddsock-zero"), "send 10\nswap\nraise\n");
    assert_eq!(sandbox.ok("grep -c filled steps/step-0003-01.dot"), "2\n");
    assert_eq!(captions("--format q3-adaptive"), "send 01\nswap\nraise\n");
    assert!(captions("--engine set").contains("\nmigrate\n"));
    if has_tool("dot") {
        sandbox.ok("dot -Tplain steps/*.dot");
    }
    sandbox.says("huffkit tree --steps steps --sub-steps a", 1, "needs --engine adaptive");
}

#[test]
fn a_legacy_format_shows_its_own_tree() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "AAAAAAAAAAAAAAAAABBBBCCCCCCCCDDD");
    let tree = sandbox.ok("huffkit tree --format tamayo-huf b");
    assert!(tree.contains(r"66 'B'\nweight 4\ncode 001"), "{tree}");
    let tree = sandbox.ok("huffkit train -o t b; huffkit tree --format teeworlds --table t b");
    assert!(tree.contains(r"\nstop\n"), "{tree}");
    sandbox.says("huffkit tree --format gzip b", 1, "no one tree");
    sandbox.says("huffkit tree --format q3-fixed b", 1, "give one with --table");
    sandbox.says("huffkit tree --format pack --table t b", 1, "takes no --table");
    sandbox.says("huffkit tree --format pack --steps steps b", 1, "never changes");
    sandbox.says("huffkit tree --format pack --engine set b", 1, "cannot be used with");
    sandbox.says("huffkit tree --format pack --max-length 9 b", 1, "cannot be used with");
    let limited = "huffkit tree --format tamayo-fgk --steps steps --max-steps 3 b >last.dot";
    sandbox.says(limited, 0, "first 3 steps");
    sandbox.ok("huffkit tree --format tamayo-fgk b | cmp - last.dot");
}

#[test]
fn graphviz_takes_every_tree() {
    if !has_tool("dot") {
        return;
    }
    let sandbox = Sandbox::new();
    sandbox.write("b", b"\"\\<>{}|&\0\n\x1B\xFF\"\\N");
    sandbox.ok("huffkit train -o table b");
    for engine in ["static", "adaptive", "set"] {
        for input in ["b", "--symbol-bits 16 b", "--table table b", "/dev/null"] {
            let script =
                format!("huffkit tree --engine {engine} {input} >t.dot; dot -Tplain t.dot");
            assert!(sandbox.ok(&script).starts_with("graph "), "{script}");
            assert!(sandbox.read("t.dot").iter().all(|&byte| byte >= b' ' || byte == b'\n'));
        }
    }
}

#[test]
fn the_picture_in_the_docs_is_the_tree_that_the_command_draws() {
    let dot = Sandbox::new().ok("printf astrachan_ |
         huffkit tree --engine adaptive --algorithm fgk --escape-policy fixed --escape-weight 0");
    let picture = std::fs::read_to_string(root().join("docs/astrachan.svg")).unwrap();
    let texts = picture.lines().filter_map(|line| line.strip_suffix("</text>")?.split_once('>'));
    let shown = texts.map(|(_, text)| text.replace("&#39;", "'")).collect::<Vec<_>>().join(r"\n");
    let labels: Vec<&str> = dot.lines().filter_map(|line| line.split('"').nth(1)).collect();
    assert_eq!(labels.len(), 17 + 16, "nodes and edges");
    for label in labels {
        assert!(shown.contains(label), "the picture lacks {label}");
    }
}

#[test]
fn analyze_reports_the_true_sizes_and_advises_options_that_work() {
    let sandbox = Sandbox::new();
    sandbox.write("b", skewed(40_000, Width::U16, 6));
    let report = sandbox.ok("huffkit analyze b | tr -s ' '");
    for engine in ["static", "batch", "adaptive", "set"] {
        let options = engine.replace("batch", "adaptive --algorithm batch");
        for bits in [8, 16, 32] {
            sandbox.ok(&format!("huffkit -f --engine {options} --symbol-bits {bits} b"));
            let row = format!("\n{engine} {bits} {} ", sandbox.read("b.hk").len());
            assert!(report.contains(&row), "{row} is not in {report}");
        }
    }
    let advice = report.lines().last().unwrap();
    assert!(advice.starts_with("Use --engine static --symbol-bits 16: "), "{report}");
}

#[test]
fn analyze_advises_the_batch_algorithm_for_drifting_data_and_tree_draws_its_code() {
    let sandbox = Sandbox::new();
    let phase = |at: usize, byte: &u8| byte % 4 + (at / 20_000) as u8 * 4;
    let bytes =
        noise(200_000, 8).iter().enumerate().map(|(at, byte)| phase(at, byte)).collect::<Vec<_>>();
    sandbox.write("b", bytes);
    let report = sandbox.ok("huffkit analyze b");
    assert!(
        report.contains("\nUse --engine adaptive --algorithm batch --symbol-bits "),
        "{report}"
    );
    let options = "--engine adaptive --algorithm batch --alphabet 97-100";
    let tree = sandbox.ok(&format!("printf aaaaaaaaaabbbbcd | huffkit tree {options}"));
    assert!(tree.contains(r"98 'b'\nweight 3524\ncode 10"), "{tree}");
}

#[test]
fn analyze_shows_entropy_and_an_escaped_histogram() {
    let sandbox = Sandbox::new();
    sandbox.write("b", "aa\x1B\n".repeat(500));
    let report = sandbox.ok("huffkit analyze b | tr -s ' '");
    assert!(report.contains("\n 8 2000 3 1.500\n"), "{report}");
    assert!(report.contains(&format!(" 97 'a' 1000 50.0% {}\n", "#".repeat(40))), "{report}");
    assert!(report.contains(&format!(" 27 '\\x1b' 500 25.0% {}\n", "#".repeat(20))), "{report}");
}

#[test]
fn analyze_admits_when_nothing_helps_and_when_it_samples() {
    let sandbox = Sandbox::new();
    sandbox.write("b", noise(100_001, 7));
    let report = sandbox.ok("huffkit analyze --sample 8K b");
    assert!(report.starts_with("b: 100001 bytes, judged by 8192 ") && report.contains("Use none"));
    assert!(sandbox.ok("huffkit analyze --sample 8K </dev/zero").contains("the first 8192 bytes"));
    assert!(sandbox.ok("huffkit analyze /dev/null").contains("empty"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_sample_that_does_not_fit_the_memory_is_an_error() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("sparse")).unwrap().set_len(1 << 30).unwrap();
    for input in ["512M sparse", "40M sparse", "512M /dev/zero"] {
        sandbox.says(&format!("ulimit -v 65536; huffkit analyze --sample {input}"), 1, "of memory");
    }
}
