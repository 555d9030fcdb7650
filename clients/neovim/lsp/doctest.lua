---@type vim.lsp.Config
return {
  cmd = { 'doctest-language-server', '--stdio' },
  filetypes = {
    'javascript',
    'javascriptreact',
    'typescript',
    'typescriptreact',
    'python',
    'markdown',
    'mdx',
    'rst',
    'text',
  },
  root_markers = { 'doctest.config.json', 'package.json', 'pyproject.toml', '.git' },
  init_options = { run = 'off' },
  -- Most other servers count in UTF-16, and Neovim warns of a buffer whose servers differ.
  capabilities = { general = { positionEncodings = { 'utf-16' } } },
  handlers = {
    ['workspace/inlayHint/refresh'] = function(...)
      return require('doctest-lint.values').on_refresh(...)
    end,
  },
  on_attach = function(_, buffer)
    require('doctest-lint').on_attach(buffer)
  end,
}
