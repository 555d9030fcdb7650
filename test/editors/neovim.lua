-- What a user does in Neovim, as scenarios for neovim.test.ts.
local scenarios = {}

-- Else opening a Python file searches the machine for a plugin host, which can take many seconds.
vim.g.loaded_python3_provider = 0

-- The unpacked Neovim does not know where its own parsers are, which hover and help need.
vim.opt.runtimepath:append(vim.env.VIMRUNTIME .. '/../../../lib/nvim')

--- Waits until `get` gives `expected`. The limit is only there to end a test that has failed.
local function await(expected, get)
  local function holds()
    return vim.deep_equal(get(), expected)
  end
  assert(vim.wait(90000, holds, 20), ('Expected %s, got %s'):format(vim.inspect(expected), vim.inspect(get())))
end

--- Each diagnostic's rule, with the text that is underlined.
local function diagnostics()
  local shown = vim.tbl_map(function(each)
    return each.code .. ' ' .. vim.fn.getline(each.lnum + 1):sub(each.col + 1, each.end_col)
  end, vim.tbl_filter(function(each)
    return each.source == 'doctest'
  end, vim.diagnostic.get(0)))
  table.sort(shown)
  return shown
end

local function await_text(part)
  await(true, function()
    return vim.fn.search('\\C\\V' .. part, 'nw') > 0
  end)
end

local function go_to(part)
  assert(vim.fn.search('\\C\\V' .. part, 'cw') > 0, 'The buffer does not hold ' .. part)
end

--- Opens the menu of code actions and picks the first that matches.
local function pick(pattern)
  local picked = false
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find(pattern) then
        picked = true
        return choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
  await(true, function()
    return picked
  end)
end

local function open(file)
  vim.lsp.enable('doctest')
  vim.cmd.edit(file)
  await(1, function()
    return #vim.lsp.get_clients({ name = 'doctest', bufnr = 0 })
  end)
end

local function lenses()
  return vim.tbl_map(function(each)
    return each.lens.command.title
  end, vim.lsp.codelens.get({ bufnr = 0 }))
end

local function fix_flag()
  await({ 'directive +ellipsis' }, diagnostics)
  go_to('ellipsis')
  pick('ELLIPSIS')
  await_text('+ELLIPSIS')
  await({}, diagnostics)
end

function scenarios.mend(file)
  vim.lsp.config('main', { cmd = { 'node', vim.env.MAIN_SERVER }, filetypes = { 'javascript', 'python' } })
  vim.lsp.enable('main')
  open(file)
  fix_flag()
  await({ 'Run' }, lenses)
  await(true, function()
    return vim.tbl_get(vim.lsp.semantic_tokens.get_at_pos(0, vim.fn.line('.') - 1, 4) or {}, 1, 'type') == 'keyword'
  end)
  vim.cmd('DoctestRun')
  await({ "stale-output 'é😀?'" }, diagnostics)
  await({ 'Run', '1 failed', 'Update' }, lenses)
  if file:find('%.js$') then
    vim.cmd('DoctestUpdate')
  else
    vim.ui.select = function(lenses_here, _, choose)
      choose(lenses_here[3])
    end
    vim.cmd('normal grx')
  end
  await_text('😀!')
  await({ 'main server' }, function()
    return vim.tbl_map(function(each)
      return each.message
    end, vim.diagnostic.get(0))
  end)
  vim.cmd('write')
end

--- The text that K shows at the cursor.
local function hover()
  vim.cmd('normal K')
  await(true, function()
    return vim.b.lsp_floating_preview ~= nil and vim.api.nvim_win_is_valid(vim.b.lsp_floating_preview)
  end)
  local window = vim.b.lsp_floating_preview
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), '\n')
  vim.api.nvim_win_close(window, true)
  return text
end

local function values()
  local namespace = vim.api.nvim_get_namespaces()['doctest-lint.values']
  return vim.tbl_map(function(mark)
    return mark[4].virt_text[1][1]
  end, vim.api.nvim_buf_get_extmarks(0, namespace, 0, -1, { details = true }))
end

function scenarios.names(file)
  vim.lsp.config('main', { cmd = { 'node', vim.env.MAIN_SERVER }, filetypes = { 'javascript', 'python' } })
  vim.lsp.enable('main')
  open(file)
  await(2, function()
    return #vim.lsp.get_clients({ bufnr = 0 })
  end)
  assert(hover() == 'main hover')
  go_to("makeBox('")
  local text = hover()
  assert(text:find('makeBox%(label.*Makes a box') and not text:find('main'), text)

  local buffer = vim.api.nvim_get_current_buf()
  vim.cmd('normal \29')
  await({ file == 'use.js' and 'böx' or 'box', 3, 'makeBox' }, function()
    return { vim.fn.expand('%:t:r'), vim.fn.line('.'), vim.fn.expand('<cword>') }
  end)
  vim.api.nvim_set_current_buf(buffer)

  go_to("').ar")
  local timer = assert(vim.uv.new_timer())
  timer:start(20, 20, vim.schedule_wrap(function()
    if vim.fn.getline('.'):find('area$') and not timer:is_closing() then
      timer:close()
      vim.api.nvim_input('<Esc>')
    end
  end))
  vim.api.nvim_feedkeys(vim.keycode('A<C-x><C-o>'), 'tx!', false)
  vim.cmd('DoctestFill')
  await_text('4\\$')
  await({ '=> 42' }, values)
  vim.cmd('write')
end

function scenarios.help(folder)
  vim.cmd('help doctest')
  await_text('vim.lsp.codelens.run()')
  vim.cmd.helptags(folder)
end

function scenarios.mend_with_snippet(file)
  vim.cmd('runtime legacy.lua')
  vim.cmd('edit ' .. file)
  fix_flag()
  pick('^Run these')
  await({ "stale-output 'é😀?'" }, diagnostics)
  go_to('😀?')
  pick('^Update')
  await_text('😀!')
  vim.cmd('write')
end

function scenarios.write(file)
  open(file)
  await({ 'prompt-spacing >>>', 'prompt-spacing >>>' }, diagnostics)
  vim.cmd('DoctestFixAll')
  await({}, diagnostics)
  -- The prompt arrives while Neovim waits for the next key, so a timer does the rest of the typing.
  local timer = assert(vim.uv.new_timer())
  timer:start(20, 20, vim.schedule_wrap(function()
    if vim.fn.getline(3) == '>>> ' and not timer:is_closing() then
      timer:close()
      vim.api.nvim_input('x * y<Esc>')
    end
  end))
  vim.api.nvim_feedkeys('GA\r', 'tx!', false)
  vim.cmd('DoctestFill')
  await_text('6')
  vim.cmd('write')
end

function scenarios.run_on_save(file)
  vim.lsp.config('doctest', { init_options = { run = 'onSave' } })
  open(file)
  vim.cmd('%s/opened/saved/ | write')
  await({ 'stale-output 3' }, diagnostics)
end

function scenarios.hostile_project(file)
  -- Plugins that read a project's JSON settings hand them to the server in this way.
  vim.lsp.config('doctest', { settings = { run = 'onType', doctest = { run = 'onType' } } })
  open(file)
  vim.cmd('%s/opened/saved/ | write')
  -- Longer than the server waits before it runs, and an unasked run would then be ahead of the one asked for.
  vim.wait(3000)
  vim.cmd('%s/saved/asked/ | DoctestRun!')
  await({ 'stale-output 3' }, diagnostics)
end

function scenarios.health(file)
  local function report()
    vim.cmd('checkhealth doctest-lint')
    await_text('run = off')
    io.stdout:write(table.concat(vim.fn.getline(1, '$'), '\n'))
    vim.cmd('bwipeout!')
  end
  open(file)
  report()
  vim.lsp.config('doctest', { cmd = { 'no-such-server' } })
  report()
end

return function(name, file)
  local function play()
    local ok, problem = xpcall(scenarios[name], debug.traceback, file)
    if ok and vim.v.errmsg == '' then
      return vim.cmd('qall!')
    end
    io.stderr:write(('\n%s\n%s\n'):format(problem or vim.v.errmsg, table.concat(vim.fn.getline(1, '$'), '\n')))
    vim.cmd('cquit 1')
  end
  vim.schedule(play)
end
