-- Edits race.bp as a user would, and writes down what Neovim shows.
local transcript = {}

local function note(line)
  table.insert(transcript, line)
  vim.fn.writefile(transcript, "transcript.txt")
end

local function wait(condition)
  assert(vim.wait(30000, condition, 10), "waited in vain after: " .. transcript[#transcript])
end

local function noteDiagnostic()
  wait(function() return #vim.diagnostic.get(0) > 0 end)
  for _, d in ipairs(vim.diagnostic.get(0)) do
    local marked = vim.fn.getline(d.lnum + 1):sub(d.col + 1, d.end_col)
    note(("%s on line %d at `%s`: %s"):format(vim.diagnostic.severity[d.severity], d.lnum + 1, marked, d.message:match("[^\n]*")))
  end
end

local function edit(command)
  note(":" .. command)
  vim.cmd(command)
end

local function waitUntilClear()
  wait(function() return #vim.diagnostic.get(0) == 0 end)
  note("no diagnostics")
end

note("filetype " .. vim.bo.filetype)
noteDiagnostic()
edit("%s/insde/inside/")
waitUntilClear()

edit("Format")
for _, line in ipairs(vim.fn.getline(1, "$")) do
  note("| " .. line)
end

edit("write")
noteDiagnostic()

edit("normal 3G$Fegd")
wait(function() return vim.fn.line(".") == 1 end)
note("the cursor is at " .. vim.fn.getline("."):sub(vim.fn.col(".")))

edit([[2s/.*/atomic { await inside == 0; inside++; }/]])
waitUntilClear()
edit("write")
noteDiagnostic()
