package main

import (
	"bufio"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
)

var (
	benchmarkLine = regexp.MustCompile(`^Benchmark(\S+?)(?:/(generic|avx2|avx512|neon))?(?:-\d+)?\s+\d+\s+(.*)`)
	// Of a benchmark's metrics, a table takes those of the first group that it has.
	shownUnits = [][]string{{"Mbit/s"}, {"MB/s"}, {"Mvalue/s"}, {"median-µs", "p99-µs"}, {"ns/edge"}, {"ns/value"}, {"ns/op"}}
)

// speedTable turns the output of go test -bench into a row for each benchmark and a column for each instruction set.
func speedTable(w io.Writer, benchmarks io.Reader) error {
	var rows, columns []string
	cells, units := map[[2]string]string{}, map[string]string{}
	lines := bufio.NewScanner(benchmarks)
	for lines.Scan() {
		if strings.HasPrefix(lines.Text(), "FAIL") {
			return errors.New("a benchmark failed")
		}
		match := benchmarkLine.FindStringSubmatch(lines.Text())
		if match == nil {
			continue
		}
		row, column := match[1], match[2]
		if column == "" {
			column = "other"
		}
		if !slices.Contains(rows, row) {
			rows = append(rows, row)
		}
		if !slices.Contains(columns, column) {
			columns = append(columns, column)
		}
		cells[[2]string{row, column}], units[row] = shownMetrics(strings.Fields(match[3]))
	}
	if len(rows) == 0 {
		return errors.Join(errors.New("the input has no benchmark"), lines.Err())
	}
	writeHeader(w, append([]string{"Benchmark", "Unit"}, columns...)...)
	for _, row := range rows {
		line := []string{row, units[row]}
		for _, column := range columns {
			line = append(line, cells[[2]string{row, column}])
		}
		writeRow(w, line...)
	}
	return lines.Err()
}

// shownMetrics takes values and units in turn.
func shownMetrics(fields []string) (values, units string) {
	for _, group := range shownUnits {
		var found []string
		for _, unit := range group {
			if i := slices.Index(fields, unit); i > 0 {
				found = append(found, fields[i-1])
			}
		}
		if found != nil {
			return strings.Join(found, ", "), strings.Join(group, ", ")
		}
	}
	return "", ""
}
