vim.bo.commentstring = "% %s"
vim.bo.comments = "s1:/*,mb:*,ex:*/,:%"
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
vim.bo.softtabstop = -1

-- `:make` solves the saved file, and lists its errors in the quickfix window.
vim.bo.makeprg = "fdmc solve %:p:S"
vim.bo.errorformat = table.concat({
  "%EError [E%n]: %m",
  "%WWarning [W%n]: %m",
  "%Z%.%#╭─[ %f:%l:%c ]",
}, ",")

vim.b.undo_ftplugin = "setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< makeprg< errorformat<"

-- The hints are the inferred domains.
vim.lsp.inlay_hint.enable(true, { bufnr = 0 })

local command = vim.lsp.config.fdm.cmd
if type(command) == "table" and vim.fn.executable(command[1]) == 0 then
  vim.notify_once("FDM: cannot find " .. command[1] .. ". See docs/editors.md.", vim.log.levels.WARN)
end

local loaded, reason = pcall(require("fdm.parser").load)
if loaded then
  vim.treesitter.start()
else
  vim.notify_once("FDM: no highlighting, because " .. reason, vim.log.levels.WARN)
end
