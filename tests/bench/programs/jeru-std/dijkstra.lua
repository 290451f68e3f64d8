local n, seed, cost, best = io.read("*n"), 1, {}, {}
for y = 1, n do
  cost[y], best[y] = {}, {}
  for x = 1, n do seed = seed * 48271 % 2147483647 cost[y][x], best[y][x] = seed % 9 + 1, 1e9 end
end
local moves, heap, size, floor = {{0, 1}, {1, 0}, {0, -1}, {-1, 0}}, {{0, 1, 1}}, 1, math.floor
local function push(item)
  size = size + 1
  local i = size
  while i > 1 do
    local parent = floor(i / 2)
    if heap[parent][1] <= item[1] then break end
    heap[i], i = heap[parent], parent
  end
  heap[i] = item
end
local function pop()
  local least, item, i = heap[1], heap[size], 1
  size = size - 1
  while 2 * i <= size do
    local child = 2 * i
    if child < size and heap[child + 1][1] < heap[child][1] then child = child + 1 end
    if heap[child][1] >= item[1] then break end
    heap[i], i = heap[child], child
  end
  heap[i] = item
  return least[1], least[2], least[3]
end
best[1][1] = 0
while size > 0 do
  local d, y, x = pop()
  if d == best[y][x] then
    for _, move in ipairs(moves) do
      local v, u = y + move[1], x + move[2]
      if v >= 1 and v <= n and u >= 1 and u <= n then
        local e = d + cost[v][u]
        if e < best[v][u] then best[v][u] = e push({e, v, u}) end
      end
    end
  end
end
print(best[n][n])
