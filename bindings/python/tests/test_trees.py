from xml.etree import ElementTree

from support import Case, text

from huffkit import BitWriter, Codebook, Codec, Table, Tree


def texts_in(tree: Tree) -> list[str]:
    picture = ElementTree.fromstring(tree._repr_svg_().encode("ascii"))
    tags = {element.tag.removeprefix("{http://www.w3.org/2000/svg}") for element in picture.iter()}
    assert tags <= {"svg", "rect", "path", "text"}, tags
    return [element.text for element in picture if element.text]


def codes_in(tree: Tree) -> dict[object, str]:
    return {node.symbol: node.code for node in tree if node.kind == "symbol"}


class Unruly:
    def __repr__(self) -> str:
        return "\0\n\ud800\uffff]]>&amp;"


class Trees(Case):
    def test_a_codebooks_tree_has_its_symbols_codes_and_weights(self) -> None:
        book = Codebook.from_counts({None: 8, "a": 4, (1, 2): 2})
        tree = book.tree()
        self.assertEqual(codes_in(tree), book.codes())
        leaves = [(node.label, node.weight) for node in tree if not node.children]
        self.assertEqual(leaves, [("None", 8), ("'a'", 4), ("(1, 2)", 2), ("stop", 0)])
        self.assertEqual(str(tree).splitlines()[:2], ["root (14)", "  0 None (8)"])
        self.assertLessEqual({"None", "'a'", "(1, 2)", "stop", "111", "14"}, set(texts_in(tree)))

    def test_an_incomplete_code_without_counts_has_a_tree(self) -> None:
        tree = Table.from_codes({97: "1", 0: "011"}, escape=True).tree()
        self.assertEqual(codes_in(tree), {0: "011", 97: "1"})
        self.assertEqual({node.weight for node in tree}, {None})
        self.assertLessEqual({"97 'a'", "escape"}, set(texts_in(tree)))

    def test_a_models_tree_has_the_code_that_it_writes_next(self) -> None:
        for algorithm in ("fgk", "vitter", "batch"):
            codec = Codec("adaptive", algorithm=algorithm)
            BitWriter().put_all(codec, b"abcd")
            for symbol in text(10):
                code, writer = codes_in(codec.tree())[symbol], BitWriter()
                writer.put(codec, symbol)
                self.assertEqual(writer.position, len(code))
                self.assertEqual("".join(f"{b:08b}" for b in writer.flush())[: len(code)], code)

    def test_a_set_shows_its_members(self) -> None:
        codec = Codec("set")
        BitWriter().put_all(codec, b"abcxx")
        sets = {node.label: node.ranges for node in codec.tree() if node.kind == "set"}
        self.assertEqual(sets["{'a'-'c'}"], (range(97, 100),))
        BitWriter().put_all(codec, range(130, 200, 2))
        self.assertTrue(any(label.endswith("38 in all}") for label in texts_in(codec.tree())))

    def test_labels_stay_text(self) -> None:
        symbols = ["<script>alert(1)</script>", '"&', "漢字", "\0\ud800", Unruly(), "long" * 99]
        texts = texts_in(Codebook.from_sample(symbols).tree())
        self.assertLessEqual(set(map(repr, symbols[:4])), set(texts))
        self.assertIn(r"\x00\n\ud800\uffff]]>&amp;", texts)
        self.assertEqual(max(map(len, texts)), 60)

    def test_a_large_tree_is_cut_unless_all_is_asked_for(self) -> None:
        every_byte = Table.from_counts([1] * 256, stop_symbol=256)
        self.assertEqual(len(codes_in(every_byte.tree())), 256)
        book = Codebook.from_sample(range(3000))
        self.assertIn("cut", {node.kind for node in book.tree()})
        self.assertLessEqual(len(list(book.tree(max_nodes=9))), 9)
        self.assertEqual(codes_in(book.tree(max_nodes=None)), book.codes())
        with self.fails("invalid_argument"):
            book.tree(0)

    def test_the_least_trees_are_drawn(self) -> None:
        self.assertIn("escape", texts_in(Codec("adaptive").tree()))
        self.assertEqual(texts_in(Tree(None)), [])
        self.assertEqual(codes_in(Table.from_lengths([0]).tree()), {})
        with self.fails("missing_table"):
            Codec().tree()
