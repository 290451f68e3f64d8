local count, room = io.read("*n", "*n")
local seed, max = 1, math.max
local function next() seed = seed * 48271 % 2147483647 return seed end
local rows = {{}}
for w = 0, room do rows[1][w] = 0 end
for _ = 1, count do
  local weight, worth, above, row = next() % 100 + 1, next() % 1000, rows[#rows], {}
  for w = 0, room do
    if w < weight then row[w] = above[w] else row[w] = max(above[w], above[w - weight] + worth) end
  end
  rows[#rows + 1] = row
  if #rows > 20 then table.remove(rows, 1) end
end
print(rows[#rows][room])
