-- Shows the values from a run. Neovim's inlay hints have one switch for all servers, which is the user's to turn on.
local M = {}

local namespace = vim.api.nvim_create_namespace('doctest-lint.values')

local function is_wanted(buffer)
  return vim.g.doctest_lint_values ~= false and not vim.lsp.inlay_hint.is_enabled({ bufnr = buffer })
end

local function refresh(client, buffer)
  local tick = vim.b[buffer].changedtick
  local params = {
    textDocument = vim.lsp.util.make_text_document_params(buffer),
    range = { start = { line = 0, character = 0 }, ['end'] = { line = vim.api.nvim_buf_line_count(buffer), character = 0 } },
  }
  client:request('textDocument/inlayHint', params, function(_, hints)
    if not vim.api.nvim_buf_is_loaded(buffer) or vim.b[buffer].changedtick ~= tick then
      return
    end
    vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
    for _, hint in ipairs(is_wanted(buffer) and hints or {}) do
      vim.api.nvim_buf_set_extmark(buffer, namespace, hint.position.line, 0, {
        virt_text = { { hint.label, 'LspInlayHint' } },
      })
    end
  end, buffer)
end

--- Handles `workspace/inlayHint/refresh`, which the server sends whenever its results change.
function M.on_refresh(err, result, context)
  local client = assert(vim.lsp.get_client_by_id(context.client_id))
  for buffer in pairs(client.attached_buffers) do
    refresh(client, buffer)
  end
  return vim.lsp.handlers['workspace/inlayHint/refresh'](err, result, context)
end

---@param buffer integer
function M.enable(buffer)
  vim.api.nvim_create_autocmd({ 'TextChanged', 'TextChangedI', 'LspDetach' }, {
    group = vim.api.nvim_create_augroup('doctest-lint-values-' .. buffer, {}),
    buffer = buffer,
    callback = function(event)
      local client = vim.lsp.get_clients({ name = 'doctest', bufnr = buffer })[1]
      if not client or #vim.api.nvim_buf_get_extmarks(buffer, namespace, 0, -1, { limit = 1 }) == 0 then
        return
      elseif event.event ~= 'LspDetach' then
        refresh(client, buffer)
      elseif event.data.client_id == client.id then
        vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
      end
    end,
  })
end

return M
