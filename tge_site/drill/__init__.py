"""`./run drill`: kill the product's processes under load, and account for every reply."""


class DrillFailed(Exception):
    pass
