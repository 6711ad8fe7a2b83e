"""Label points with QGIS's engine. Run by `benchmarks.qgis_peer` in a Python that has QGIS; JSON in, JSON out."""

import json
import os
import sys
import time

os.environ["QT_QPA_PLATFORM"] = "offscreen"

from qgis import core
from qgis.PyQt import QtCore, QtGui

PIXELS = core.QgsUnitTypes.RenderPixels


def layer_of(places):
    """The places in page pixels, with y turned upwards."""
    fields = "field=row:integer&field=name:string&field=priority:double"
    layer = core.QgsVectorLayer(f"Point?crs=EPSG:3857&index=yes&{fields}", "places", "memory")
    heaviest, features = max(place["weight"] for place in places), []
    for row, place in enumerate(places):
        features.append(core.QgsFeature(layer.fields()))
        features[-1].setAttributes([row, place["name"], 10 * place["weight"] / heaviest])
        features[-1].setGeometry(core.QgsGeometry.fromPointXY(core.QgsPointXY(place["x"], -place["y"])))
    layer.dataProvider().addFeatures(features)
    layer.setRenderer(core.QgsNullSymbolRenderer())
    return layer


def switch_on_labels(layer, task):
    style, rules = core.QgsTextFormat(), core.QgsPalLayerSettings()
    (family,) = QtGui.QFontDatabase.applicationFontFamilies(QtGui.QFontDatabase.addApplicationFont(task["font"]))[:1]
    style.setFont(QtGui.QFont(family))
    style.setSizeUnit(PIXELS)
    style.setSize(task["font_size"])
    rules.setFormat(style)
    rules.fieldName = "name"
    rules.autoWrapLength = 24
    rules.placement = rules.OrderedPositionsAroundPoint
    rules.distUnits = PIXELS
    rules.dist = 4
    rules.obstacleSettings().setIsObstacle(False)
    rules.dataDefinedProperties().setProperty(rules.Priority, core.QgsProperty.fromField("priority"))
    layer.setLabeling(core.QgsVectorLayerSimpleLabeling(rules))
    layer.setLabelsEnabled(True)


def canvas_for(layer, frame):
    left, top, right, bottom = frame
    canvas, engine = core.QgsMapSettings(), core.QgsLabelingEngineSettings()
    engine.setFlag(engine.UsePartialCandidates, False)
    canvas.setLabelingEngineSettings(engine)
    canvas.setDestinationCrs(layer.crs())
    canvas.setLayers([layer])
    canvas.setOutputDpi(96)
    canvas.setOutputSize(QtCore.QSize(round(right - left), round(bottom - top)))
    canvas.setExtent(core.QgsRectangle(left, -bottom, right, -top))
    return canvas


def label(task):
    layer = layer_of(task["places"])
    switch_on_labels(layer, task)
    canvas, times = canvas_for(layer, task["frame"]), []
    for _ in range(task["runs"]):
        began, job = time.process_time(), core.QgsMapRendererSequentialJob(canvas)
        job.start()
        job.waitForFinished()
        times.append(time.process_time() - began)
    results = job.takeLabelingResults()
    found = {position.featureId for position in results.labelsWithinRect(canvas.extent())}
    rows = [layer.getFeature(key)["row"] for key in found]
    return {"rows": rows, "seconds": min(times)}


if __name__ == "__main__":
    program = core.QgsApplication([], False)
    program.initQgis()
    print(json.dumps(label(json.load(sys.stdin))), flush=True)
    os._exit(0)  # Tearing QGIS down can crash the interpreter.
