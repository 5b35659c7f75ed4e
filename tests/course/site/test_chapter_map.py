"""The map of the real book. The expected needs were read by eye from the chapters' openings."""

from finding_book import write_book
from minibook import edit

from expstats.course.markup.source import book_root
from expstats.course.site.chapter_map import lay_out, read_stations


def test_the_map_says_what_the_openings_say():
    needs = {station.number: station.needs for station in read_stations(book_root())}
    assert needs.pop(1) == []
    assert [number for number, earlier in needs.items() if not earlier] == []
    assert needs[7] == [2, 3]
    assert needs[13] == [4, 7, 9, 11, 12]
    assert needs[18] == [14, 15, 16, 17]  # "all of Part V"


def test_no_line_runs_through_a_station_that_it_does_not_serve():
    stations = read_stations(book_root())
    for start, end in lay_out(stations):
        between = [s for s in stations if start.number < s.number < end.number]
        assert start.lane not in {station.lane for station in between}


def test_implied_lines_and_left_out_chapters_are_not_drawn(tmp_path):
    def lines():
        return [(a.number, b.number) for a, b in lay_out(read_stations(tmp_path))]

    write_book(tmp_path)
    assert lines() == [(1, 2), (2, 3)]
    edit(tmp_path / "_toc.yml", "{file: book/02-bounds}, ", "")
    assert lines() == [(1, 3)]
    assert read_stations(tmp_path)[-1].needs == [1, 2]
