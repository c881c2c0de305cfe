-- POSTs each form of the file in turn.
local checked = require("checked")
local requests, turn, expected = {}, 0
local headers = { ["content-type"] = "application/x-www-form-urlencoded" }

function init(args)
  expected = args[2]
  for index, line in ipairs(checked.lines(args[1])) do
    requests[index] = wrk.format("POST", nil, headers, line)
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status, _, body) checked.judge(status, body, expected) end
