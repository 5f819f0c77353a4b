-- Uses `glibpad lsp` as a person would, and writes what it was told to answers.json.

local answers = {}

local function open(name)
  vim.cmd("edit " .. vim.fn.fnameescape(name))
  assert(vim.wait(60000, function() return next(vim.lsp.buf_get_clients(0)) ~= nil end), "no server")
end

--- Asks with the cursor on the first byte of `words`, in this line.
local function ask(method, line, words)
  vim.api.nvim_win_set_cursor(0, { line, vim.fn.getline(line):find(words, 1, true) - 1 })
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.lsp.util.make_position_params(), 60000)[1].result
end

--- Each diagnostic with the words that it marks, once there are this many.
local function marks(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end), vim.inspect(vim.diagnostic.get(0)))
  return vim.tbl_map(function(mark)
    return vim.fn.getline(mark.lnum + 1):sub(mark.col + 1, mark.end_col) .. ": " .. vim.split(mark.message, "\n")[1]
  end, vim.diagnostic.get(0))
end

local function insert(line, before, text)
  local column = vim.fn.getline(line):find(before, 1, true) - 1
  vim.api.nvim_buf_set_text(0, line - 1, column, line - 1, column, { text })
end

local function run()
  vim.o.hidden = true
  open("shaders/a.frag")
  answers.hover = ask("hover", 4, "uGain").contents.value
  answers.signature = ask("signatureHelp", 4, "uTime").signatures[1].label
  answers.completion = ask("completion", 4, "ain *").items[1].label
  insert(4, "uTime", "oops + ")
  answers.unsaved = marks(1)
  vim.lsp.util.jump_to_location(ask("definition", 4, "half_of"), "utf-16")
  answers.definition = vim.fn.expand("%:t") .. " " .. vim.fn.expand("<cword>")
  insert(1, "return", "float oops = 1.; ")
  insert(1, "float half_of", "const float oops = 0.; ")
  open("shaders/a.frag")
  answers.mended = marks(0)
  insert(4, "uTime", "vec2(1) * vec3(1) + ")
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) > 0 end))
  answers.from_the_driver = vim.diagnostic.get(0)[1].lnum + 1
  open("shaders/a.vert")
  answers.vertex = ask("hover", 1, "gl_Vertex").contents.value
  open("scenes/s.glib")
  insert(3, "uGain", "uGian 1 ")
  answers.script = marks(1)
  open("shaders/a.vert")
  answers.vertex_marks = marks(0)
end

local is_well, problem = pcall(run)
answers.problem = not is_well and problem or nil
vim.fn.writefile({ vim.fn.json_encode(answers) }, "answers.json")
vim.cmd("qall!")
