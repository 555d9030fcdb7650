-- Inserts the next prompt on Enter. Neovim's own on-type formatting needs 0.12, and leaves the cursor before the prompt.
local M = {}

local function insert_prompt(client, buffer)
  local tick = vim.b[buffer].changedtick
  local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
  params.ch = '\n'
  params.options = vim.lsp.util.make_formatting_params().options
  client:request('textDocument/onTypeFormatting', params, function(_, edits)
    local edit = edits and edits[1]
    local is_waiting = vim.api.nvim_get_current_buf() == buffer and vim.b.changedtick == tick and vim.fn.mode() == 'i'
    if edit and is_waiting then
      local line = edit.range.start.line + 1
      vim.lsp.util.apply_text_edits(edits, buffer, client.offset_encoding)
      vim.api.nvim_win_set_cursor(0, { line, #vim.fn.getline(line) })
    end
  end, buffer)
end

local function on_key(_, typed)
  if typed ~= '\r' or vim.fn.mode() ~= 'i' or vim.g.doctest_lint_prompt_on_enter == false then
    return
  end
  local buffer, line = vim.api.nvim_get_current_buf(), vim.fn.line('.')
  vim.schedule(function()
    local client = vim.lsp.get_clients({ name = 'doctest', bufnr = buffer })[1]
    -- Enter may also have confirmed a completion.
    if client and vim.api.nvim_get_current_buf() == buffer and vim.fn.line('.') == line + 1 then
      insert_prompt(client, buffer)
    end
  end)
end

function M.enable()
  vim.on_key(on_key, vim.api.nvim_create_namespace('doctest-lint.enter'))
end

return M
