"""From a platform's zip of submissions to marks, feedback and a grade sheet.

``files`` reads them, ``owners`` finds whose they are, ``mending`` makes each a notebook that can
run, ``running`` has nbgrader run it, and ``results`` judges its answers. Then ``gradebook``,
``grade_sheets`` and ``feedback`` write what the lecturer gets. ``session`` does it all in order.
"""
