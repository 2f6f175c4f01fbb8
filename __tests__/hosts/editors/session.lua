-- A user's session in Neovim, with the set-up of docs/editors.md. It writes what it has seen to seen.json.
local seen = {}

local function errors()
  local found = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  return vim.tbl_map(function(each) return each.lnum + 1 end, found)
end

local function greyed()
  local marks = vim.api.nvim_buf_get_extmarks(0, vim.api.nvim_create_namespace('hashif'), 0, -1, {})
  return vim.tbl_map(function(mark) return mark[2] + 1 end, marks)
end

local function wait(what, condition)
  assert(vim.wait(30000, condition, 50), 'Timed out on ' .. what)
end

local function run()
  vim.cmd('edit limit.ts')
  wait('greying', function() return #greyed() > 0 end)
  seen.free = { errors = errors(), greyed = greyed() }

  vim.api.nvim_win_set_cursor(0, { 2, 14 })
  local _, answer = next(vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(), 30000))
  seen.hover = answer.result.contents.value

  vim.lsp.buf.rename('cap')
  wait('the rename', function() return vim.api.nvim_get_current_line():find('cap') ~= nil end)
  vim.lsp.buf.formatting_sync(nil, 30000)
  vim.cmd('silent wall')

  vim.cmd('HashifBuild pro')
  wait('the other build', function() return greyed()[1] == 4 end)
  seen.pro = { errors = errors(), greyed = greyed() }
end

local succeeded, fault = pcall(run)
seen.fault = not succeeded and fault or nil
vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
vim.cmd('qall!')
