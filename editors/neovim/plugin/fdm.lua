if vim.fn.has("nvim-0.11") == 0 then
  vim.notify_once("FDM needs Neovim 0.11 or later.", vim.log.levels.WARN)
  return
end

vim.filetype.add({ extension = { fdm = "fdm" } })
vim.lsp.enable("fdm")
