"""The Machine sheet: all the products in one common cycle, with a Gantt chart."""

from epq_xl.look import BLUE, FAILED, ORANGE
from epq_xl.templates import charts
from epq_xl.templates.page import HEAD, HEAD_LEFT, NOTE, RESULT, RULED, SECTION, Page, letters, number
from epq_xl.templates.planner import example
from epq_xl.templates.planner.conversion import GENERAL
from epq_xl.templates.planner.plan import NAMES, WORK_HEADER, Plan
from epq_xl.templates.planner.product import figure
from epq_xl.templates.planner.results import CALENDAR_ARGUMENTS

WIDTHS = [28, 11, 11, 11, 11, 34, 2, *[9] * 10]

_FIRST = 15
_FIGURES = (
    ("Cycle", "cycle_time", "#,##0.0", "run_unit"),
    ("Shortest cycle that fits", "shortest_cycle", "#,##0.0", "run_unit"),
    ("Running or setting up", "utilisation", "0.0%", ""),
    ("Cost of all products", "total_cost", "#,##0", "cost_unit"),
    ("Cost if each had its own cycle", "lower_bound", "#,##0", "cost_unit"),
    ("Extra cost of a common cycle", "gap", "0.0%", ""),
)


def write(plan: Plan, page: Page, clock_axis: str) -> None:
    work, scale = plan.workings, example.RUN_SCALE
    cycle = plan.call("EPQ_CYCLE")
    header, rows = cycle[0], [dict(zip(cycle[0], row, strict=True)) for row in cycle[2:]]
    *places, setups, runs = letters("N", len(header) + 2)
    sources = dict(zip(header, places, strict=True))
    work.put(f"N{WORK_HEADER - 1}", "The common cycle, from EPQ_CYCLE", SECTION)
    work.spill(f"N{WORK_HEADER}", f"=EPQ_CYCLE({plan.table},{CALENDAR_ARGUMENTS})", cycle, GENERAL, header=True)
    work.row(f"{setups}{WORK_HEADER}", ["Setup bar", "Run bar"], HEAD)

    statuses = work.ref(f"{sources['status']}{WORK_HEADER + 1}:{sources['status']}{WORK_HEADER + 1 + example.ROWS}")
    first_fault = f'IFERROR(INDEX({statuses},MATCH("error*",{statuses},0)),"")'
    fault = f'=IF(ISERROR({work.ref(f"N{WORK_HEADER}")}),"error: see the How to sheet",{first_fault})'
    page.merged("A3:F3", "", {"text_wrap": True, "font_size": 9}, fault)
    page.sheet.set_row(2, 26)
    page.highlight("A3:F3", '=$A$3<>""', FAILED)
    page.put("A4", "The common cycle", SECTION)
    for row, (label, name, code, unit) in enumerate(_FIGURES, 5):
        timed = unit == "run_unit"
        formula = f"AVERAGE({plan.work_column(sources[name])})" + "*run_scale" * timed
        figure(page, row, label, formula, rows[0][name] * (scale if timed else 1), code, unit)

    page.put("A12", "Each product's turn", SECTION)
    page.row("A13", ["Product", "Lot size", "Setup starts", "Run starts", "Run ends"], HEAD)
    page.put("A13", "Product", HEAD_LEFT)
    page.put("F13", "Note", HEAD_LEFT | {"indent": 1})
    page.row("A14", [None] * 6, RESULT)
    for x in "CDE":
        page.formula(f"{x}14", "=run_unit", f"{example.RUN_UNIT}s", RESULT | {"align": "right", "italic": True})
    for place, (name, result) in enumerate(zip(NAMES, rows, strict=True)):
        row, at = _FIRST + place, WORK_HEADER + 2 + place
        page.formula(f"A{row}", f'={plan.product_cell("A", str(place + 1))}&""', name, RULED)
        for x, key in zip("BCDE", ("lot_size", "setup_start", "start", "end"), strict=True):
            cell, timed = work.ref(f"{sources[key]}{at}"), key != "lot_size"
            value = result[key] * scale if name and timed else result[key]
            formula = f'=IF(ISNUMBER({cell}),{cell}{"*run_scale" * timed},"")'
            page.formula(f"{x}{row}", formula, value, number("#,##0.0" if timed else "#,##0"))
        status = work.ref(f"{sources['status']}{at}")
        note = f'=IF(ISNUMBER(B{row}),MID({status},5,255),"")'
        page.formula(
            f"F{row}", note, result["status"][4:], RULED | NOTE | {"indent": 1, "font_size": 8, "text_wrap": True}
        )
        for x, start, end, keys in ((setups, "C", "D", ("setup_start", "start")), (runs, "D", "E", ("start", "end"))):
            bar = (result[keys[1]] - result[keys[0]]) * scale if name else 0
            work.formula(f"{x}{at}", f"=N({page.ref(f'{end}{row}')})-N({page.ref(f'{start}{row}')})", bar, GENERAL)

    last = _FIRST + example.ROWS - 1
    gantt = charts.chart(page, "H4", (680, 1000), "One cycle on the machine", "bar", "stacked")
    names = page.ref(f"A{_FIRST}:A{last}")
    charts.bars(gantt, "Waiting", names, page.ref(f"C{_FIRST}:C{last}"), None)
    charts.bars(gantt, "Setup", names, plan.work_column(setups), ORANGE)
    charts.bars(gantt, "Run", names, plan.work_column(runs), BLUE)
    charts.legend_without(gantt, 0)
    gantt.set_y_axis(charts.axis(reverse=True, interval_unit=1, major_tick_mark="none"))
    gantt.set_x_axis(charts.axis("=" + clock_axis, grid=True, min=0))
