if vim.g.loaded_doctest_lint or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_doctest_lint = true

local function define(name, action, description, takes_bang)
  vim.api.nvim_create_user_command(name, function(command)
    require('doctest-lint')[action]({ file = command.bang })
  end, { bang = takes_bang, desc = description })
end

define('DoctestRun', 'run', 'Run the examples at the cursor; with !, all in the file', true)
define('DoctestUpdate', 'update', 'Run the examples at the cursor and accept their output; with !, all in the file', true)
define('DoctestFill', 'fill', 'Run the prompt or statement at the cursor and write its result', false)
define('DoctestCancel', 'cancel', 'Cancel the runs of this file', false)
define('DoctestFixAll', 'fix_all', 'Apply every safe fix in this file', false)
