local M = {}

local function say(message, level)
  vim.notify('doctest-lint: ' .. message, level)
end

---@param command string
---@param whole_file boolean?
local function execute(command, whole_file)
  local buffer = vim.api.nvim_get_current_buf()
  local client = vim.lsp.get_clients({ name = 'doctest', bufnr = buffer })[1]
  if not client then
    return say('the server is not attached to this buffer; see :checkhealth doctest-lint', vim.log.levels.WARN)
  end
  local arguments = { vim.uri_from_bufnr(buffer) }
  if not whole_file then
    table.insert(arguments, vim.fn.line('.') - 1)
  end
  client:exec_cmd({ title = command, command = command, arguments = arguments }, { bufnr = buffer }, function(err, report)
    if err then
      say(err.message, vim.log.levels.WARN)
    elseif type(report) == 'table' then
      say(report.message, vim.log.levels.INFO)
    end
  end)
end

---@param options { file: boolean? }?
function M.run(options)
  execute('doctest.run', options and options.file)
end

---@param options { file: boolean? }?
function M.update(options)
  execute('doctest.update', options and options.file)
end

function M.fill()
  execute('doctest.fill', false)
end

function M.cancel()
  execute('doctest.cancel', true)
end

function M.fix_all()
  local kind = 'source.fixAll.doctest'
  vim.lsp.buf.code_action({
    context = { only = { kind }, diagnostics = {} },
    filter = function(action)
      return action.kind == kind
    end,
    apply = true,
  })
end

--- Turns on the lenses, the values from a run and the prompt on Enter, which Neovim leaves off.
---@param buffer integer
function M.on_attach(buffer)
  require('doctest-lint.enter').enable()
  require('doctest-lint.values').enable(buffer)
  if vim.fn.has('nvim-0.12') == 1 then
    return vim.lsp.codelens.enable(true, { bufnr = buffer })
  end
  local function refresh()
    vim.lsp.codelens.refresh({ bufnr = buffer })
  end
  vim.api.nvim_create_autocmd({ 'BufEnter', 'InsertLeave', 'DiagnosticChanged' }, {
    group = vim.api.nvim_create_augroup('doctest-lint-' .. buffer, {}),
    buffer = buffer,
    callback = refresh,
  })
  refresh()
end

return M
