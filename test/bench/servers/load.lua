-- The requests of http.mjs, for wrk: a thousand different ones, in turn.
local requests = {}
local sent = 0

function init(args)
  for n = 1, 1000 do
    if args[1] == "GET" then
      requests[n] = wrk.format("GET", "/cars/" .. n * 7919)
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
