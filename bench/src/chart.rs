//! A bar chart of speeds, as SVG.

use crate::timing::Score;

const WIDTH: usize = 800;
const MARGIN: usize = 20;
const NAME_WIDTH: usize = 80;
const COLUMN_WIDTH: usize = (WIDTH - 2 * MARGIN - NAME_WIDTH) / 2;
const LONGEST_BAR: usize = COLUMN_WIDTH - 70;
const LINE: usize = 24;

const STYLE: &str = "text{font:13px system-ui,Helvetica,Arial,sans-serif;fill:#1f2328}\
    .strong{font-weight:600}.faint{fill:#59636e;font-size:12px}\
    rect.ours{fill:#0969da}rect.peer{fill:#afb8c1}";

/// One race: huffkit first, then its peers.
pub struct Panel {
    pub title: String,
    pub bars: Vec<(String, Score)>,
}

pub fn draw(panels: &[Panel], footnote: &str) -> String {
    let columns = [MARGIN + NAME_WIDTH, MARGIN + NAME_WIDTH + COLUMN_WIDTH];
    let mut y = MARGIN + 10;
    let mut body = text(columns[0], y, "strong", "Encoding, MB/s");
    body += &text(columns[1], y, "strong", "Decoding, MB/s");
    for panel in panels {
        y += LINE + 8;
        body += &text(MARGIN, y, "faint", &panel.title);
        let fastest = panel.bars.iter().map(|(_, s)| s.encode.max(s.decode)).fold(0.0, f64::max);
        for (place, (name, score)) in panel.bars.iter().enumerate() {
            y += LINE;
            let (bar_class, text_class) =
                if place == 0 { ("ours", "strong") } else { ("peer", "") };
            body += &text(MARGIN, y, text_class, name);
            for (x, speed) in columns.into_iter().zip([score.encode, score.decode]) {
                let length = (speed / fastest * LONGEST_BAR as f64).ceil() as usize;
                body += &format!(
                    "<rect class=\"{bar_class}\" x=\"{x}\" y=\"{}\" width=\"{length}\" height=\"17\" rx=\"2\"/>\n",
                    y - 13
                );
                body += &text(x + length + 6, y, text_class, &format!("{speed:.0}"));
            }
        }
    }
    y += LINE + 8;
    body += &text(MARGIN, y, "faint", footnote);
    let height = y + MARGIN;
    // An opaque background keeps the text legible on dark pages.
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
         viewBox=\"0 0 {WIDTH} {height}\" role=\"img\">\n\
         <title>The speed of huffkit and of other Huffman coders</title>\n<style>{STYLE}</style>\n\
         <rect width=\"{WIDTH}\" height=\"{height}\" rx=\"6\" fill=\"#fff\"/>\n{body}</svg>\n"
    )
}

fn text(x: usize, y: usize, class: &str, words: &str) -> String {
    let words = words.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text class=\"{class}\" x=\"{x}\" y=\"{y}\">{words}</text>\n")
}
