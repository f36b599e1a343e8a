-- The requests of http.mjs, for wrk: a thousand different ones, in turn.
local requests = {}
local sent = 0

function init(args)
  for n = 1, 1000 do
    local target = "/cars/" .. n * 7919 .. "?page=" .. n % 9 + 1
    if args[1] == "get" then
      requests[n] = wrk.format("GET", target)
    elseif args[1] == "stack" then
      requests[n] = wrk.format("GET", target, { Origin = "https://app.example.com" })
    else
      local body = '{"brand":"make ' .. n .. '","year":' .. 1000 + n .. '}'
      requests[n] = wrk.format("POST", "/cars", { ["Content-Type"] = "application/json" }, body)
    end
  end
end

function request()
  sent = sent % 1000 + 1
  return requests[sent]
end
