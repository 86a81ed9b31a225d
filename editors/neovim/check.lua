-- Uses the plugin as a person would. Run it through ./check.

local function await(what, condition)
  assert(vim.wait(30000, condition, 20), "gave up waiting for " .. what)
  io.write("ok: ", what, "\n")
end

local function hints()
  local labels = vim.tbl_map(function(hint)
    local label = hint.inlay_hint.label
    return vim.trim(type(label) == "string" and label or label[1].value)
  end, vim.lsp.inlay_hint.get({ bufnr = 0 }))
  return table.concat(labels, "; ")
end

local model = vim.fn.tempname() .. " with spaces.fdm"
vim.fn.writefile({ "var größe in 1..9; /* a /* b */ c */", "größe > 6;" }, model)
vim.cmd.edit(vim.fn.fnameescape(model))

await("highlighting", function()
  vim.treesitter.get_parser():parse()
  return vim.treesitter.get_captures_at_pos(0, 0, 34)[1].capture == "comment"
end)
await("a hint", function()
  return hints() == "in 7..9"
end)

vim.api.nvim_win_set_cursor(0, { 2, 0 })
local answers = vim.lsp.buf_request_sync(0, "textDocument/hover", function(client)
  return vim.lsp.util.make_position_params(0, client.offset_encoding)
end, 30000)
await("a hover", function()
  return vim.inspect(answers):find("7..9", 1, true) ~= nil
end)

vim.fn.setline(2, "größe > 8;")
await("the hint to follow an edit", function()
  return hints() == "= 9"
end)

vim.fn.setline(2, "größe > absent;")
await("a diagnostic at its place", function()
  local diagnostic = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })[1]
  return diagnostic ~= nil and diagnostic.lnum == 1 and diagnostic.col == #"größe > "
end)

vim.cmd("silent write | silent make!")
await(":make to list the error", function()
  local entry = vim.iter(vim.fn.getqflist()):find(function(entry)
    return entry.type == "E"
  end)
  return entry ~= nil and entry.bufnr == vim.api.nvim_get_current_buf() and entry.lnum == 2
end)
