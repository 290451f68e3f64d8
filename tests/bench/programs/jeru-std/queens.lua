local n, columns, abs = io.read("*n"), {}, math.abs
local function safe(row, column)
  for r = 0, row - 1 do
    local c = columns[r]
    if c == column or abs(c - column) == row - r then return false end
  end
  return true
end
local function place(row)
  if row == n then return 1 end
  local ways = 0
  for column = 0, n - 1 do
    if safe(row, column) then columns[row] = column ways = ways + place(row + 1) end
  end
  return ways
end
print(place(0))
