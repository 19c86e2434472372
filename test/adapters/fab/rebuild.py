"""Rebuilds each layer from the exported files, as other people's readers see them, and holds it against the model.

Prints, for each reader, the layers that differ from the model by more than 1 um or are connected differently.
"""
import glob
import json
import os
import sys

import ezdxf
import klayout.db as db

request = json.load(sys.stdin)
folder, model, scale = request["folder"], request["model"], request["scale"] * 1e9
numbers = request["numbers"]


def box(r):
    return db.Region(db.Box(*(round(r[side] * scale) for side in ("x0", "y0", "x1", "y1"))))


def ellipse(x, y, radius):
    return db.Polygon.ellipse(db.Box(round(x - radius), round(y - radius), round(x + radius), round(y + radius)), 128)


def area(shape):
    if "rings" in shape:
        outer, *holes = ([db.Point(round(p["x"] * scale), round(p["y"] * scale)) for p in ring] for ring in shape["rings"])
        polygon = db.Polygon(outer)
        for hole in holes:
            polygon.insert_hole(hole)
        return db.Region(polygon)
    if "diameter" in shape:
        return db.Region(ellipse(shape["x"] * scale, shape["y"] * scale, shape["diameter"] * scale / 2))
    region = box(shape)
    for hole in shape.get("holes", []):
        region -= area(hole)
    return region


expected = {name: db.Region() for name in numbers}
expected["OUTLINE"] += area(model.get("profile", model["outline"]))
for k, rects in enumerate(model.get("layerOutlines", [])):
    for rect in rects:
        expected[f"C{k + 1:02}"] += box(rect)
for shape in model["shapes"]:
    names = [f"M{shape['level']:02}"] if "level" in shape else [f"V{k + 1:02}" for k in range(shape["from"], shape["to"])]
    if shape["kind"] in ("block", "column"):
        names += [f"M{k:02}" for k in range(shape["from"], shape["to"] + 1)]
    for name in names:
        expected[name] += area(shape)


def differing(found):
    def topology(region):
        return region.merged().count(), region.holes().count()

    def same(a, b):
        return (a - b.sized(1000)).is_empty() and (b - a.sized(1000)).is_empty() and topology(a) == topology(b)

    return {"checked": len(found), "differ": [name for name, region in found.items() if not same(region, expected[name])]}


def read(path, options=db.LoadLayoutOptions()):
    layout = db.Layout()
    layout.read(path, options)

    def region(*layer):
        flat = db.Region()
        flat.insert(layout.top_cell().begin_shapes_rec(layout.layer(*layer)))
        return flat.transformed(db.ICplxTrans(layout.dbu / 0.001))

    return region


def read_plots(extension, prefix):
    """KLayout takes Gerber and Excellon files through a project file."""
    paths = {path[:-4].rsplit("-", 1)[1]: path for path in glob.glob(f"{folder}/gerber/*.{extension}")}
    paths = {name: path for name, path in paths.items() if name[0] in prefix}
    if not paths:
        return {}
    layers = "".join(f"<layout-layer>{i + 1}/0</layout-layer>" for i in range(len(paths)))
    files = "".join(
        f"<free-file><filename>{os.path.relpath(path, folder)}</filename><layout-layers><index>{i}</index></layout-layers></free-file>"
        for i, path in enumerate(paths.values())
    )
    project = os.path.join(folder, "check.pcb")
    with open(project, "w") as file:
        file.write(
            '<?xml version="1.0" encoding="utf-8"?>\n<pcb-project><free-layer-mapping>true</free-layer-mapping>'
            f"<layout-layers>{layers}</layout-layers><free-files>{files}</free-files>"
            "<num-circle-points>128</num-circle-points><dbu>0.001</dbu><cell-name>PCB</cell-name></pcb-project>"
        )
    region = read(project)
    return {name: region(i + 1, 0) for i, name in enumerate(paths)}


(gds_path,) = glob.glob(f"{folder}/*.gds")
gds = read(gds_path)

(dxf_path,) = glob.glob(f"{folder}/*.dxf")
options = db.LoadLayoutOptions()
options.dxf_unit, options.dxf_dbu, options.dxf_polyline_mode = 1000, 0.001, 2
klayout_dxf = read(dxf_path, options)

drawing = ezdxf.readfile(dxf_path)
drawn = {name: db.Region() for name in numbers if name in drawing.layers}
for line in drawing.modelspace().query("LWPOLYLINE"):
    assert line.closed and not line.has_width
    drawn[line.dxf.layer].insert(db.Polygon([db.Point(round(x * 1e6), round(y * 1e6)) for x, y in line.vertices()]))
for circle in drawing.modelspace().query("CIRCLE"):
    drawn[circle.dxf.layer].insert(ellipse(circle.dxf.center.x * 1e6, circle.dxf.center.y * 1e6, circle.dxf.radius * 1e6))
audit = drawing.audit()

print(json.dumps({
    "gdsii": differing({name: gds(number, 0) for name, number in numbers.items()}),
    "ezdxf": differing(drawn),
    "klayoutDxf": differing({name: klayout_dxf(name) for name in numbers}),
    "gerber": differing(read_plots("gbr", "MV")),
    "excellon": differing(read_plots("drl", "V")),
    "dxf": {
        "units": drawing.units,
        "faults": [entry.message for entry in audit.errors + audit.fixes],
        "notes": [text.plain_text() for text in drawing.modelspace().query("TEXT")],
    },
}))
