return {
  cmd = { "fdmc", "lsp" },
  filetypes = { "fdm" },
  root_markers = { ".git" },
}
