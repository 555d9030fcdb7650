local M = {}

local function check_server(command)
  if type(command) ~= 'table' then
    return vim.health.info('The server is started by a function of your own')
  end
  if vim.fn.executable(command[1]) == 0 then
    return vim.health.error(
      ('`%s` is not on the PATH'):format(command[1]),
      "Install the npm package doctest-lint globally, or set `cmd` with vim.lsp.config('doctest', ...)"
    )
  end
  -- On Windows, only the full path of npm's launcher can be started.
  local arguments = vim.list_extend({ vim.fn.exepath(command[1]) }, command, 2)
  table.insert(arguments, '--version')
  local result = vim.system(arguments):wait(30000)
  if result.code == 0 then
    vim.health.ok('Server ' .. vim.trim(result.stdout))
  else
    vim.health.error('The server does not start: ' .. vim.trim(result.stderr or ''), 'It needs Node.js 20.19 or later')
  end
end

function M.check()
  vim.health.start('doctest-lint')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('The plugin needs Neovim 0.11 or later', 'Use legacy.lua from its folder instead')
  end
  local config = vim.lsp.config.doctest
  check_server(config.cmd)
  if vim.lsp.is_enabled and not vim.lsp.is_enabled('doctest') then
    vim.health.warn('The server is not enabled', "Call vim.lsp.enable('doctest')")
  end
  vim.health.info(('run = %s'):format(vim.tbl_get(config, 'init_options', 'run') or 'off'))
  for _, client in ipairs(vim.lsp.get_clients({ name = 'doctest' })) do
    vim.health.ok(('Running for %s'):format(client.root_dir or 'single files'))
  end
end

return M
