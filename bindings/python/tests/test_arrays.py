import subprocess
import sys
from pathlib import Path

from support import Case, need

import huffkit


class Arrays(Case):
    def setUp(self) -> None:
        need("numpy")
        import numpy

        self.numpy = numpy
        self.image = numpy.random.default_rng(1).poisson(900, (200, 300)).astype("uint16")

    def test_a_numpy_array_of_any_layout_is_coded_in_row_order(self) -> None:
        for image in (self.image, self.image.T, self.image[::2, ::3], self.image.astype(">u2")):
            frame = huffkit.compress(image)
            self.assertEqual(huffkit.frame_info(frame).symbol_bits, 16)
            self.assertEqual(huffkit.decompress(frame), image.tobytes())

    def test_an_array_of_objects_is_refused(self) -> None:
        self.assertRaises(TypeError, huffkit.compress, self.numpy.array([1, None]))

    def test_numcodecs_finds_the_codec_by_its_id(self) -> None:
        need("numcodecs")
        import numcodecs

        codec = numcodecs.get_codec({"id": "huffkit", "engine": "set"})
        self.assertEqual(numcodecs.get_codec(codec.get_config()), codec)
        frame = codec.encode(self.image)
        self.assertEqual(huffkit.frame_info(frame)[:2], ("set", 16))
        restored = self.numpy.empty_like(self.image)
        codec.decode(frame, out=restored)
        self.assertEqual(restored.tobytes(), self.image.tobytes())
        with self.fails("invalid_argument", "engine"):
            numcodecs.get_codec({"id": "huffkit", "engine": "fast"})

    def test_zarr_stores_16_bit_frames_in_both_its_formats(self) -> None:
        need("zarr")
        import zarr

        for version, codec, chunk in (
            (2, {"id": "huffkit"}, "0.0"),
            (3, {"name": "huffkit", "configuration": {}}, "c/0/0"),
        ):
            folder = self.folder()
            zarr.create_array(
                folder, data=self.image, chunks=(128, 128), compressors=codec, zarr_format=version
            )
            self.assertEqual(huffkit.frame_info((folder / chunk).read_bytes()).symbol_bits, 16)
            self.assertEqual(zarr.open_array(folder)[:].tobytes(), self.image.tobytes())

    def test_a_dask_cluster_writes_and_reads_a_zarr_array(self) -> None:
        need("zarr", "dask", "distributed")
        example, folder = Path(__file__).parents[1] / "examples/zarr_on_dask.py", self.folder()
        run = subprocess.run([sys.executable, example, folder], capture_output=True, timeout=300)
        self.assertEqual(run.returncode, 0, run.stderr.decode())
        chunks = [path.read_bytes() for path in folder.glob("[0-9].[0-9]")]
        self.assertEqual([huffkit.frame_info(chunk).symbol_bits for chunk in chunks], [16] * 16)
        self.assertLess(sum(map(len, chunks)), 2048 * 2048)
