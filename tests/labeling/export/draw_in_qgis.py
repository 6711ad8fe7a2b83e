"""Run with a Python that has QGIS: draw_in_qgis.py MAP.gpkg MAP.json PICTURE.png [FONT.ttf...]

Opens every layer as a user would, draws the whole page at twice its size, and prints the texts that QGIS has placed.
"""

import json
import os
import sys
from pathlib import Path


def main(geopackage, layout_file, picture, *fonts):
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    from qgis import core
    from qgis.PyQt.QtCore import QSize
    from qgis.PyQt.QtGui import QFontDatabase

    application = core.QgsApplication([], False)
    application.initQgis()
    for font in fonts:
        QFontDatabase.addApplicationFont(font)
    sublayers = core.QgsProviderRegistry.instance().querySublayers(geopackage)
    layers = {each.name(): core.QgsVectorLayer(each.uri(), each.name()) for each in sublayers}
    stack = sorted((each for each in layers.values() if each.isSpatial()), key=lambda each: each.geometryType())

    layout = json.loads(Path(layout_file).read_text(encoding="utf-8"))
    (x0, y0, x1, _), width, height = layout["frame"]["box"], layout["page"]["width"], layout["page"]["height"]
    frame = layers["frame"].extent()
    unit = frame.width() / (x1 - x0)
    west, north = frame.xMinimum() - x0 * unit, frame.yMaximum() + y0 * unit
    view = core.QgsMapSettings()
    view.setLayers(stack)
    view.setDestinationCrs(layers["frame"].crs())
    view.setOutputSize(QSize(round(2 * width), round(2 * height)))
    view.setOutputDpi(96)
    view.setExtent(core.QgsRectangle(west, north - height * unit, west + width * unit, north))
    job = core.QgsMapRendererSequentialJob(view)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)
    results = job.takeLabelingResults()
    print(json.dumps([each.labelText for each in results.labelsWithinRect(view.visibleExtent())]), flush=True)
    os._exit(0)  # QGIS often crashes while Python takes its objects apart.


if __name__ == "__main__":
    main(*sys.argv[1:])
