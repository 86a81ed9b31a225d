//! Advice that names a flag of the command, reworded for someone who has only an editor's settings.

/// Replaces each flag that stands in backticks.
pub fn in_terms_of_settings(advice: &str) -> String {
    let advice = advice.replace("quotes that the shell leaves in", "quotes of its own");
    let pieces = advice.split('`').enumerate().map(|(at, piece)| match setting_for(piece) {
        Some(setting) if at % 2 == 1 => setting,
        _ => piece.to_owned(),
    });
    Vec::from_iter(pieces).join("`")
}

fn setting_for(written: &str) -> Option<String> {
    let (flag, value) = written.split_once(' ').unwrap_or((written, "N"));
    let quoted = |text: &str| serde_json::Value::from(text).to_string();
    Some(match flag {
        "--blank" => format!("\"fdm.blank\": {value}"),
        "--data" => format!("\"fdm.data\": [{}]", quoted(value)),
        "-D" => match value.trim_matches('\'').split_once('=') {
            Some((name, value)) => format!("\"fdm.defines\": {{{}: {}}}", quoted(name), quoted(value)),
            None => "fdm.defines".to_owned(),
        },
        _ if flag.starts_with("--max-") => format!("\"fdm.solve.arguments\": [\"{flag}={value}\"]"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn flags_become_settings_and_other_code_stays() {
        let advice =
            super::in_terms_of_settings("set `n` with `-D n=3`, `--data g=g.csv`, `--blank -1` or `--max-steps`");
        let settings = [
            r#"set `n` with `"fdm.defines": {"n": "3"}`, `"fdm.data": ["g=g.csv"]`, `"fdm.blank": -1` or "#,
            r#"`"fdm.solve.arguments": ["--max-steps=N"]`"#,
        ];
        assert_eq!(advice, settings.concat());
    }
}
