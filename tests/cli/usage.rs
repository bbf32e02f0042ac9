//! Help, the manual page, completions and mistakes on the command line.

use crate::common::{has_tool, root};
use crate::sandbox::Sandbox;

/// Every long option that the command or one of its subcommands lists in its help.
fn long_options(sandbox: &Sandbox) -> Vec<String> {
    let help =
        sandbox.ok("for command in '' codes train tree analyze; do huffkit $command -h; done");
    let rows = help.lines().map(str::trim).filter(|row| row.starts_with('-'));
    let options = rows.filter_map(|row| row.split(' ').find(|word| word.starts_with("--")));
    let options: Vec<String> = options.map(String::from).collect();
    assert!(options.len() > 40);
    options
}

#[test]
fn help_has_examples_and_the_version_is_the_crates() {
    let sandbox = Sandbox::new();
    assert!(sandbox.ok("huffkit --help").contains("Examples:\n  huffkit "));
    assert_eq!(sandbox.ok("huffkit -V"), format!("huffkit {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn every_option_is_in_the_manual_page_the_completions_and_the_docs() {
    let sandbox = Sandbox::new();
    let manual = sandbox.ok("huffkit manual").replace(r"\-", "-");
    let docs = std::fs::read_to_string(root().join("docs/command.md")).unwrap();
    let [bash, zsh, fish] =
        ["bash", "zsh", "fish"].map(|shell| sandbox.ok(&format!("huffkit completions {shell}")));
    let fish = fish.replace(" -l ", " --");
    for option in long_options(&sandbox) {
        for (index, text) in [&manual, &docs, &bash, &zsh, &fish].into_iter().enumerate() {
            assert!(text.contains(&option), "text {index} lacks {option}");
        }
    }
}

#[test]
fn groff_finds_no_fault_in_the_manual_page() {
    if has_tool("groff") {
        let page = Sandbox::new().ok("huffkit manual | groff -man -ww -Tascii -P-cbou");
        assert!(page.contains("-o, --output <OUT>") && page.contains("EXIT STATUS"), "{page}");
    }
}

#[test]
fn bash_completes_options_and_their_values() {
    if has_tool("bash") {
        let script = r#"bash -c 'eval "$(huffkit completions bash)"
            COMP_WORDS=(huffkit --format tee); COMP_CWORD=2; _huffkit huffkit tee --format
            echo "${COMPREPLY[@]}"'"#;
        assert_eq!(Sandbox::new().ok(script), "teeworlds\n");
    }
}

#[test]
fn a_mistake_is_an_error_that_names_the_option() {
    let cases = [
        ("--nonsense", "--nonsense"),
        ("--engine fast", "static, adaptive, set"),
        ("--symbol-bits 12", "8, 16, 32"),
        ("--format zip", "nelson-huff"),
        ("--format pack --engine set", "cannot be used with"),
        ("--format pack --window 9", "cannot be used with"),
        ("-c -o out", "cannot be used with"),
        ("--window 9", "--window: needs --engine adaptive or --engine set"),
        ("--engine set --algorithm vitter", "--algorithm: needs --engine adaptive"),
        ("--engine set --window 99999999999", "too large"),
        ("--engine set --alphabet 9-3", "above the last"),
        ("--engine set --alphabet 0-300", "--alphabet: "),
        ("--block-size 1", "--block-size: "),
        ("--size 1.5K", "whole number"),
        ("-d --threads 100000", "--threads: "),
        ("-S ''", "suffix"),
        ("--table missing", "missing: No such file"),
        ("train", "--output"),
        ("tree --engine set --max-length 4", "--engine static"),
        ("\"$(printf -- '--\\033[2J')\"", r"'--\u{1b}[2J'"),
    ];
    let sandbox = Sandbox::new();
    for (options, words) in cases {
        sandbox.refuses(&format!("huffkit {options} a"), 1, words);
    }
}

#[test]
fn a_file_may_be_named_like_a_command_or_an_option() {
    let sandbox = Sandbox::new();
    sandbox.ok("cp a tree; cp a ./-d");
    sandbox.refuses("huffkit tree", 1, "huffkit ./tree");
    for arguments in ["./tree", "-- tree", "-k tree", "a tree"] {
        sandbox.ok(&format!("huffkit {arguments}; huffkit -dc tree.hk | cmp - a; rm tree.hk"));
    }
    sandbox.ok("huffkit -- -d; huffkit -dc -- -d.hk | cmp - a");
    assert!(sandbox.ok("huffkit tree tree").starts_with("digraph"));
}
