-- Runs `bboom lsp` for .bp files, in Neovim 0.7 or later. Copy this file to ~/.config/nvim/plugin/.
local server = { name = "bboom", cmd = { "bboom", "lsp" } }
local client

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = "*.bp", command = "setlocal filetype=bboom" })

vim.api.nvim_create_autocmd("FileType", {
  pattern = "bboom",
  callback = function()
    if vim.lsp.start then
      vim.lsp.start(server)
    else -- Neovim 0.7
      client = client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(0, client)
    end
    vim.bo.commentstring = "// %s"
    vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
    vim.keymap.set("n", "gl", vim.diagnostic.open_float, { buffer = true })
    vim.api.nvim_buf_create_user_command(0, "Format", function() format() end, {})
  end,
})
