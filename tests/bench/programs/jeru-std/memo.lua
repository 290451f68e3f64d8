local known = {}
local function ways(n, most)
  if n == 0 then return 1 end
  if n < 0 or most == 0 then return 0 end
  local key = n * 10000 + most
  if known[key] then return known[key] end
  local count = (ways(n - most, most) + ways(n, most - 1)) % 1000000007
  known[key] = count
  return count
end
local n = io.read("*n")
print(ways(n, n))
