//! Runs the models and transcripts of each page, from top to bottom, in a folder that has a copy of `examples/`.

use std::path::Path;
use std::process::{Command, Stdio};

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use super::page::{Page, root};
use crate::harness::{Folder, Run, command, with_input};

/// A fenced block, with the words after its opening fence.
struct Snippet {
    fence: String,
    text: String,
    place: String,
}

#[test]
fn each_snippet_does_what_its_page_says() {
    let mut faults = Vec::new();
    for page in Page::all() {
        let folder = Folder::with(&[]);
        assert!(
            Command::new("cp").arg("-R").arg(root().join("examples")).arg(folder.path()).status().unwrap().success()
        );
        for snippet in snippets(&page) {
            faults.extend(snippet.run(&folder).err().map(|fault| format!("{}: {fault}", snippet.place)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn an_untrue_snippet_is_noticed() {
    let holds = |fence: &str, text: &str| {
        let page = Page { path: root().join("page.md"), text: format!("```{fence}\n{text}\n```\n") };
        snippets(&page).iter().all(|snippet| snippet.run(&Folder::with(&[])).is_ok())
    };
    assert!(holds("fdm", "var x in 1..2; x > 1;") && !holds("fdm", "var x in 1..2; x > 2;"));
    assert!(holds("fdm error=E0101", "x > 1;") && !holds("fdm error=E0102", "x > 1;"));
    assert!(!holds("fdm file=unused.fdm", "let n = 1;"));
    assert!(holds("console", "$ seq 4\n1\n...\n4") && !holds("console", "$ seq 4\n1\n...\n3"));
    assert!(holds("console exit=1", "$ false") && !holds("console", "$ false") && !holds("console exit=1", "$ true"));
    assert!(holds("text", "fdm> 1 + 1\n2") && !holds("text", "fdm> 1 + 1\n3"));
}

fn snippets(page: &Page) -> Vec<Snippet> {
    let (mut snippets, mut events) = (Vec::new(), page.events());
    while let Some((event, offset)) = events.next() {
        if let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(fence))) = event {
            let mut text = String::new();
            while let Some((Event::Text(lines), _)) = events.next() {
                text += &lines;
            }
            snippets.push(Snippet { fence: fence.to_string(), text, place: page.place(offset) });
        }
    }
    snippets
}

impl Snippet {
    /// The value of `key=value` on the fence.
    fn attribute(&self, key: &str) -> Option<&str> {
        self.fence.split(' ').find_map(|word| word.strip_prefix(key)?.strip_prefix('='))
    }

    fn run(&self, folder: &Folder) -> Result<(), String> {
        if let Some(name) = self.attribute("file") {
            std::fs::write(folder.path().join(name), &self.text).unwrap();
        }
        match self.fence.split(' ').next() {
            Some("fdm") => self.run_model(folder),
            Some("console") => self.run_transcript(folder),
            Some("text") if self.text.starts_with("fdm> ") => self.run_queries(folder),
            _ => Ok(()),
        }
    }

    fn run_model(&self, folder: &Folder) -> Result<(), String> {
        // A named model may lack data or solutions. The transcripts that name it show what it does.
        let action = if self.attribute("file").is_some() { "check" } else { "solve" };
        let run: Run = command(&[action, "-e", &self.text]).current_dir(folder.path()).output().unwrap().into();
        let holds = match self.attribute("error") {
            Some(code) => run.stderr.contains(&format!("[{code}]")),
            None => run.status == 0 && run.stderr.is_empty(),
        };
        if holds { Ok(()) } else { Err(format!("`fdmc {action}` gave\n{run}")) }
    }

    fn run_transcript(&self, folder: &Folder) -> Result<(), String> {
        let expected_status = self.attribute("exit").map_or(0, |status| status.parse().unwrap());
        let mut worst_status = 0;
        let joined = self.text.replace("\\\n", "");
        for step in joined.strip_prefix("$ ").ok_or("a transcript starts with `$ `")?.split("\n$ ") {
            let (line, output) = step.split_once('\n').unwrap_or((step, ""));
            let run = in_shell(line, folder);
            if !shows(output, &run.stdout) {
                return Err(format!("`{line}` gave\n{run}"));
            }
            worst_status = worst_status.max(run.status);
        }
        if worst_status == expected_status { Ok(()) } else { Err(format!("the exit status is {worst_status}")) }
    }

    /// From a pipe, the REPL writes its answers without the prompts.
    fn run_queries(&self, folder: &Folder) -> Result<(), String> {
        let (mut entries, mut answers) = (String::new(), String::new());
        for line in self.text.split_inclusive('\n') {
            match line.strip_prefix("fdm> ") {
                Some(entry) => entries += entry,
                None if line.starts_with("more? ") => entries += "q\n",
                None => answers += line,
            }
        }
        let mut repl = command(&["repl"]);
        repl.current_dir(folder.path()).env("FDM_HISTORY", "");
        let run = with_input(repl, &entries);
        if run.stderr.is_empty() && shows(&answers, &run.stdout) {
            Ok(())
        } else {
            Err(format!("the REPL gave\n{run}"))
        }
    }
}

/// Runs a command line with `fdmc` on the path, and with standard error in standard output.
fn in_shell(line: &str, folder: &Folder) -> Run {
    let binaries = Path::new(env!("CARGO_BIN_EXE_fdmc")).parent().unwrap();
    let mut bash = Command::new("bash");
    bash.args(["-c", &format!("exec 2>&1; PATH=$0:$PATH; {line}")]).arg(binaries);
    bash.current_dir(folder.path()).stdin(Stdio::null()).output().unwrap().into()
}

/// Whether a page's lines are those of the output, where a line `...` stands for any lines.
fn shows(page: &str, output: &str) -> bool {
    fn agree(page: &[&str], output: &[&str]) -> bool {
        match page {
            [] => output.is_empty(),
            ["...", rest @ ..] => (0..=output.len()).any(|skipped| agree(rest, &output[skipped..])),
            [line, rest @ ..] => output.first() == Some(line) && agree(rest, &output[1..]),
        }
    }
    let [page, output] = [page, output].map(|text| text.trim_end().lines().map(str::trim_end).collect::<Vec<_>>());
    agree(&page, &output)
}
