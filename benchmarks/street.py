"""A street of four signals whose main traffic goes straight through, as offsets need."""

from itertools import pairwise
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement

from sim_bridge.sumo_files import error_text, run_tool, write_xml

NAME = "street"
_SIGNALS = ("A0", "B0", "C0", "D0")
_EAST_VEH_PER_H, _WEST_VEH_PER_H, _SIDE_VEH_PER_H = 700, 400, 250
_END_S = "1800"


def write_street(folder: Path) -> Path:
    """One lane each way, with 200 m between signals."""
    folder.mkdir(parents=True, exist_ok=True)
    options = f"--grid --grid.x-number {len(_SIGNALS)} --grid.y-number 1 --grid.length 200"
    options += f" --grid.attach-length 200 --no-turnarounds --tls.set {','.join(_SIGNALS)}"
    network = folder / "street.net.xml"
    result = run_tool("netgenerate", [*options.split(), "-o", network.name], folder)
    if result.returncode:
        raise RuntimeError(f"netgenerate failed: {error_text(result.stderr)}")
    main = ("left0", *_SIGNALS, "right0")
    flows = {main: _EAST_VEH_PER_H, main[::-1]: _WEST_VEH_PER_H}
    for number, signal in enumerate(_SIGNALS):
        side = (f"top{number}", signal, f"bottom{number}")
        flows |= {side: _SIDE_VEH_PER_H, side[::-1]: _SIDE_VEH_PER_H}
    routes = Element("routes")
    for nodes, veh_per_h in flows.items():
        timing = {"begin": "0", "end": _END_S, "period": f"exp({veh_per_h / 3600:.6f})"}
        flow = SubElement(routes, "flow", timing, id=nodes[0], departSpeed="max")
        SubElement(flow, "route", edges=" ".join(start + end for start, end in pairwise(nodes)))
    write_xml(routes, folder / "street.rou.xml")
    config = Element("configuration")
    options_by_key = {"net-file": network.name, "route-files": "street.rou.xml", "end": _END_S}
    for key, value in options_by_key.items():
        SubElement(config, key, value=value)
    return write_xml(config, folder / f"{NAME}.sumocfg")
