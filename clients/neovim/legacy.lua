-- For Neovim 0.7 to 0.10, in place of the plugin: paste this into init.lua.
local client_id

vim.api.nvim_create_autocmd('FileType', {
  pattern = { 'javascript', 'javascriptreact', 'typescript', 'typescriptreact', 'python', 'markdown', 'rst', 'text' },
  callback = function(event)
    client_id = client_id
      or vim.lsp.start_client({
        name = 'doctest',
        cmd = { 'doctest-language-server', '--stdio' },
        root_dir = vim.fn.getcwd(),
        init_options = { run = 'off' },
        on_exit = function()
          client_id = nil
        end,
      })
    if client_id then
      vim.lsp.buf_attach_client(event.buf, client_id)
    end
  end,
})
