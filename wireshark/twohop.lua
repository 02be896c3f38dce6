-- Reads the captures of twohop run --pcap:  wireshark -X lua_script:twohop.lua NODE.pcapng
local twohop = Proto("twohop", "twohop")
local FORMS = { [0] = "bitmap", [1] = "seed", [2] = "block", [3] = "factors", [255] = "message" }
local IDS_A_NODE = 1e9

local f = {
  time = ProtoField.double("twohop.time", "Simulated time"),
  id = ProtoField.uint64("twohop.id", "Id"),
  origin = ProtoField.uint32("twohop.origin", "Number of its maker"),
  file = ProtoField.uint16("twohop.file", "Number of its file"),
  generation = ProtoField.uint16("twohop.generation", "Generation"),
  hops = ProtoField.uint16("twohop.hops", "Hops"),
  form = ProtoField.uint16("twohop.form", "Form", base.DEC, FORMS),
  vector = ProtoField.bytes("twohop.vector", "Encoding vector"),
  degree = ProtoField.uint32("twohop.degree", "Blocks summed"),
  seed = ProtoField.uint64("twohop.seed", "Seed", base.HEX),
  block = ProtoField.uint32("twohop.block", "Block"),
  payload = ProtoField.bytes("twohop.payload", "Payload"),
  message = ProtoField.bytes("twohop.message", "Message, in MessagePack"),
  header = ProtoField.bytes("twohop.header", "The protocol's header, in MessagePack"),
}
twohop.fields = f

local function ones(bytes)
  local count = 0
  for at = 0, bytes:len() - 1 do
    local byte = bytes:get_index(at)
    while byte > 0 do
      count, byte = count + byte % 2, math.floor(byte / 2)
    end
  end
  return count
end

local function add_vector(tree, form, vector)
  local branch = tree:add(f.vector, vector)
  if form == "bitmap" then
    branch:add(f.degree, vector, ones(vector:bytes())):set_generated()
  elseif form == "seed" then
    branch:add_le(f.degree, vector(0, 4))
    branch:add_le(f.seed, vector(4, 8))
  elseif form == "block" then
    branch:add_le(f.block, vector(0, 4))
  end
end

function twohop.dissector(buffer, info, root)
  local tree = root:add(twohop, buffer())
  local form = FORMS[buffer(30, 2):le_uint()]
  local at = 32
  -- The next bytes, as far as they were captured.
  local function take(length)
    length = math.min(length, buffer:len() - at)
    at = at + length
    return length > 0 and buffer(at - length, length) or nil
  end
  local vector = take(buffer(8, 4):le_uint())
  local payload = take(buffer(12, 4):le_uint())
  local header = take(buffer:len())

  info.cols.protocol = "twohop"
  tree:add_le(f.time, buffer(0, 8)):set_generated()
  tree:add_le(f.form, buffer(30, 2))
  if form == "message" then
    if payload then tree:add(f.message, payload) end
    info.cols.info = string.format("Message of %d bytes", buffer(12, 4):le_uint())
    return
  end
  local id = buffer(20, 8):le_float()
  tree:add(f.id, buffer(20, 8), UInt64.new(id))
  tree:add(f.origin, buffer(20, 8), math.floor(id / IDS_A_NODE)):set_generated()
  tree:add_le(f.file, buffer(16, 2))
  tree:add_le(f.generation, buffer(18, 2))
  tree:add_le(f.hops, buffer(28, 2))
  add_vector(tree, form, vector)
  if payload then tree:add(f.payload, payload) end
  if header then tree:add(f.header, header) end
  info.cols.info = string.format("Packet %.0f, hop %d", id, buffer(28, 2):le_uint())
end

DissectorTable.get("ethertype"):add(0x88b5, twohop)
