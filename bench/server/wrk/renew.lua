-- Real rotation at a token endpoint. Each form of the file ends with a refresh token, and is sent
-- once. Its successor joins the queue, which is written back for the next run.
local checked = require("checked")
local expected, beforeToken
local headers = { ["content-type"] = "application/x-www-form-urlencoded" }

function init(args)
  file, expected = args[1], args[2]
  queue = checked.lines(file)
  first, last = 1, #queue
  beforeToken = queue[1]:match("^.*refresh_token=")
end

function request()
  local form = queue[first]
  queue[first], first = nil, first + 1
  return wrk.format("POST", nil, headers, form)
end

function response(status, _, reply)
  if not checked.judge(status, reply, expected) then return end
  last = last + 1
  queue[last] = beforeToken .. reply:match('"refresh_token":"(.-)"')
end

function checked.finish(thread)
  local forms, queue = io.open(thread:get("file"), "w"), thread:get("queue")
  for index = thread:get("first"), thread:get("last") do forms:write(queue[index], "\n") end
  forms:close()
end
