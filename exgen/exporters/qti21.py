"""QTI 2.1."""

from exgen.exporters.qti import Version

_VERSION = Version(
    name="QTI 2.1",
    namespace="http://www.imsglobal.org/xsd/imsqti_v2p1",
    manifest_namespace="http://www.imsglobal.org/xsd/imscp_v1p1",
    schema=("QTIv2.1 Package", "1.0.0"),
    suffix="xmlv2p1",
    checked="it is valid by the schemas, and TAO's QTI library has run and scored it",
)
render, assemble = _VERSION.render, _VERSION.assemble
