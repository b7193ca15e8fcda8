"""An LED as sysfs has it, in a folder of the test's own."""

from harness import wait_for


class Led:
    def __init__(self, folder, colors=False, most=200):
        self.folder = folder
        self.files = {"max_brightness": most, "brightness": 7}
        if colors:
            self.files |= {"multi_index": "red green blue", "multi_intensity": "1 1 1"}

    def plug(self):
        staged = self.folder.with_suffix(".new")
        staged.mkdir()
        for name, value in self.files.items():
            (staged / name).write_text(f"{value}\n")
        staged.rename(self.folder)
        return self

    def group(self, more=""):
        return f'backlight = {{ device = "{self.folder}"; {more} }};\n'

    def wait_for(self, brightness, intensities=None):
        def read(name):
            return (self.folder / name).read_text().strip()
        wait_for(lambda: read("brightness") == str(brightness), lambda: read("brightness"))
        if intensities:
            wait_for(lambda: read("multi_intensity") == intensities,
                     lambda: read("multi_intensity"))
