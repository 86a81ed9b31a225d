-- Compiles the tree-sitter parser of this checkout on first use, and again when its source changes.

local M = {}

local this_file = assert(vim.uv.fs_realpath(debug.getinfo(1, "S").source:sub(2)))
local source_directory = vim.fs.normalize(this_file .. "/../../../../../grammar/src")
local sources = { source_directory .. "/parser.c", source_directory .. "/scanner.c" }

local function compile(library)
  local compiler = vim.env.CC or "cc"
  if vim.fn.executable(compiler) == 0 then
    error("there is no C compiler named " .. compiler, 0)
  end
  vim.fn.mkdir(vim.fs.dirname(library), "p")
  -- Another Neovim must never load half a library.
  local unfinished = library .. "." .. vim.uv.os_getpid()
  local command = { compiler, "-shared", "-fPIC", "-O1", "-I", source_directory, "-o", unfinished, unpack(sources) }
  local result = vim.system(command, { text = true }):wait()
  if result.code ~= 0 then
    error("the parser does not compile: " .. result.stderr, 0)
  end
  assert(vim.uv.fs_rename(unfinished, library))
end

--- Makes the language "fdm" known to `vim.treesitter`, or throws the reason why it cannot.
function M.load()
  local library = vim.fn.stdpath("cache") .. "/fdm/parser.so"
  local is_stale = vim.iter(sources):any(function(source)
    return vim.fn.getftime(source) > vim.fn.getftime(library)
  end)
  if is_stale then
    compile(library)
  end
  assert(vim.treesitter.language.add("fdm", { path = library }))
end

return M
