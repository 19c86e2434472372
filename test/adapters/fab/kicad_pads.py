"""Reads a footprint with KiCad, and prints its pads in nanometres, and what KiCad's default rules find on a board with it."""
import json
import re
import sys

import pcbnew

request = json.load(sys.stdin)
footprint = pcbnew.FootprintLoad(request["folder"], request["name"])
pads = [
    {
        "pin": pad.GetNumber(),
        "at": [pad.GetPosition().x, pad.GetPosition().y],
        "size": [pad.GetSize().x, pad.GetSize().y],
        "drill": pad.GetDrillSize().x,
        "soldered": pad.IsOnLayer(pcbnew.F_Mask),
        "pasted": pad.IsOnLayer(pcbnew.F_Paste),
    }
    for pad in footprint.Pads()
]
found = {"pads": pads, "description": str(footprint.GetDescription()), "models": [m.m_Filename for m in footprint.Models()]}
courtyard = next(item for item in footprint.GraphicalItems() if item.GetLayer() == pcbnew.F_CrtYd)
found["outside"] = sum(not courtyard.GetBoundingBox().Contains(pad.GetBoundingBox()) for pad in footprint.Pads())

path = request["folder"] + "/board.kicad_pcb"
board = pcbnew.NewBoard(path)
board.Add(footprint)
nets = {pin: pcbnew.NETINFO_ITEM(board, "pin" + pin) for pin in "123"}
for net in nets.values():
    board.Add(net)
for pad in footprint.Pads():
    if pad.GetNumber():
        pad.SetNet(nets[pad.GetNumber()])
edge = pcbnew.PCB_SHAPE(board)
edge.SetShape(pcbnew.SHAPE_T_RECT)
edge.SetStart(pcbnew.wxPointMM(-50, -50))
edge.SetEnd(pcbnew.wxPointMM(50, 50))
edge.SetLayer(pcbnew.Edge_Cuts)
board.Add(edge)
pcbnew.SaveBoard(path, board)
pcbnew.WriteDRCReport(pcbnew.LoadBoard(path), path + ".txt", pcbnew.EDA_UNITS_MILLIMETRES, True)
found["violations"] = re.findall(r"^\[\w+\].*", open(path + ".txt").read(), re.M)
json.dump(found, sys.stdout)
