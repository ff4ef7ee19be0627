"""A shading lab: exact pictures of meshes with no display or driver, and diagnoses of yours.

>>> import shadelab
>>> scene = shadelab.Scene("builtin:torus")
>>> scene["size"] = (320, 240)
>>> scene.render()
<shadelab.Image 320x240>
"""

from . import testing
from ._compare import Comparison, compare
from ._diagnose import Diagnosis, Finding, diagnose
from ._errors import Error, ShadelabWarning
from ._image import Image
from ._native import VERSION
from ._scene import Scene

__version__: str = VERSION

__all__ = [
    "Comparison",
    "Diagnosis",
    "Error",
    "Finding",
    "Image",
    "Scene",
    "ShadelabWarning",
    "compare",
    "diagnose",
    "testing",
]

# Tracebacks and pickles then use the public names.
for _public in (Comparison, Diagnosis, Error, Finding, Image, Scene, ShadelabWarning):
    _public.__module__ = __name__
