-- What check_editors.py has Neovim do. Its columns count bytes.

local function await_marks(wanted)
  local function marks()
    local function brief(it)
      return string.format("%d:%d %s", it.lnum, it.col, it.code or "message")
    end
    return table.concat(vim.tbl_map(brief, vim.diagnostic.get(0)), ", ")
  end
  local arrived = vim.wait(20000, function() return marks() == wanted end, 10)
  assert(arrived, "wanted [" .. wanted .. "] but the marks are [" .. marks() .. "]")
end

local function text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, true), "\n")
end

local function steps()
  vim.cmd("edit a\\ b.rkt")
  await_marks("3:10 precondition")

  vim.api.nvim_win_set_cursor(0, { 4, 10 })
  vim.lsp.buf.hover()
  assert(vim.wait(20000, function() return #vim.api.nvim_list_wins() == 2 end, 10), "no hover")
  local hover = text_of(vim.api.nvim_win_get_buf(vim.api.nvim_list_wins()[2]))
  assert(hover:find("(< i (vector-length v)) is missing", 1, true), hover)

  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  vim.lsp.buf.code_action()
  await_marks("")
  assert(text_of(0):find("(unless ", 1, true), text_of(0))

  vim.api.nvim_buf_set_lines(0, 1, 1, true, { "(vector-ref (vector)" })
  await_marks("1:0 message")
  vim.api.nvim_buf_set_lines(0, 1, 2, true, { "(vector-ref (vector) 0)" })
  await_marks("1:1 out-of-bounds")

  local client = (vim.lsp.get_clients or vim.lsp.get_active_clients)()[1]
  vim.lsp.stop_client(client.id)
  local function has_ended() return vim.lsp.get_client_by_id(client.id) == nil end
  assert(vim.wait(20000, has_ended, 10), "the server did not end")
end

local passed, failure = pcall(steps)
io.stdout:write(passed and "every step passed" or failure, "\n")
vim.cmd(passed and "qall!" or "cquit")
