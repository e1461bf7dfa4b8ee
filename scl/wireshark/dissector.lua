local twinline = Proto("twinline", "GOOSE members by name")
local gocb_ref = Field.new("goose.gocbRef")
local conf_rev = Field.new("goose.confRev")
local all_data = Field.new("goose.allData")

local VALIDITY = { [0] = "good", "invalid", "invalid", "questionable" }
local QUALITY_FLAGS = {
  "overflow", "outOfRange", "badReference", "oscillatory", "failure", "oldData",
  "inconsistent", "inaccurate", "substituted", "test", "operatorBlocked",
}
local POSITIONS = { [0] = "intermediate", "open", "closed", "bad state" }

local function whole(range, signed)
  local value = 0
  for index = 0, range:len() - 1 do
    value = value * 256 + range(index, 1):uint()
  end
  if signed and range(0, 1):uint() > 127 then value = value - 256 ^ range:len() end
  return value
end

local function printable(range)
  return (range:string(ENC_UTF_8):gsub("[\1-\31\127]", "?"))
end

-- Each kind of member: its field's type, and for each BER tag that may carry it, a reader that
-- returns the value and perhaps its text, or nothing if the length is wrong.
local KINDS = {
  boolean = { ProtoField.bool, [0x83] = function(range) return range(0, 1):uint() ~= 0 end },
  integer = {
    ProtoField.double,
    [0x85] = function(range) return whole(range, true) end,
    [0x86] = function(range) return whole(range, false) end,
  },
  float = { ProtoField.double, [0x87] = function(range)
    if range:len() ~= 5 and range:len() ~= 9 then return end
    local value = range(1):float()
    return value, string.format("%.7g", value)
  end },
  position = { ProtoField.string, [0x84] = function(range)
    if range:len() == 2 then return POSITIONS[range(1, 1):bitfield(0, 2)] end
  end },
  quality = { ProtoField.string, [0x84] = function(range)
    if range:len() < 3 then return end
    local bits = range(1, 2)
    local words = { VALIDITY[bits:bitfield(0, 2)] }
    for index, name in ipairs(QUALITY_FLAGS) do
      if bits:bitfield(index + 1, 1) == 1 then words[#words + 1] = name end
    end
    return table.concat(words, ", ")
  end },
  time = { ProtoField.string, [0x91] = function(range)
    if range:len() ~= 8 then return end
    local microseconds = math.floor(range(4, 3):uint() * 1e6 / 2 ^ 24)
    return os.date("!%Y-%m-%d %H:%M:%S", range(0, 4):uint())
      .. string.format(".%06d UTC", microseconds)
  end },
  text = { ProtoField.string, [0x8A] = printable, [0x90] = printable },
  octets = { ProtoField.string },
}

local fields = { block = ProtoField.string("twinline.block", "Control block") }
for _, data_set in ipairs(DATA_SETS) do
  for _, member in pairs(data_set) do
    fields[member.field] = fields[member.field] or KINDS[member.kind][1](member.field, member.name)
  end
end
twinline.fields = fields

local function show(tree, member, tag, range)
  local value, text
  if member.kind == "octets" then
    value = range:bytes():tohex()
  elseif KINDS[member.kind][tag] then
    value, text = KINDS[member.kind][tag](range)
  end
  if value == nil then
    tree:add(range, member.name .. ": not of the type that the SCL file gives")
    return
  end
  text = text or (type(value) == "number" and string.format("%.0f", value) or tostring(value))
  tree:add(fields[member.field], range, value):set_text(member.name .. ": " .. text .. member.unit)
end

-- Members are found by their place: "8.0.1" is part 1 of part 0 of member 8.
local function walk(tree, data_set, range, parent, depth)
  local offset, index = 0, 0
  while offset + 2 <= range:len() do
    local tag, length = range(offset, 1):uint(), range(offset + 1, 1):uint()
    offset = offset + 2
    if length > 127 then
      local octets = length - 128
      if octets < 1 or octets > 4 or offset + octets > range:len() then return end
      length, offset = range(offset, octets):uint(), offset + octets
    end
    if offset + length > range:len() then return end
    local place = parent .. index
    if length == 0 and data_set[place] then
      tree:add(range(offset - 1, 1), data_set[place].name .. ": (empty)")
    elseif data_set[place] then
      show(tree, data_set[place], tag, range(offset, length))
    elseif length > 0 and depth < 32 and (tag == 0xA1 or tag == 0xA2) then
      walk(tree, data_set, range(offset, length), place .. ".", depth + 1)
    end
    offset, index = offset + length, index + 1
  end
end

function twinline.dissector(_, _, root)
  local reference, revision, data = gocb_ref(), conf_rev(), all_data()
  local block = reference and BLOCKS[reference.value]
  if not (block and revision and data and data.len > 0) then return end
  local tree = root:add(twinline, data.range)
  tree:add(fields.block, reference.range, block.name)
  -- Under another revision the places may hold other members, and a wrong name is worse than none.
  if revision.value ~= block.conf_rev or data.value ~= block.entries then
    tree:add(data.range, string.format(
      "Not named: the SCL file has confRev %.0f and %d members", block.conf_rev, block.entries))
    return
  end
  walk(tree, DATA_SETS[block.data_set], data.range, "", 0)
end

register_postdissector(twinline)
