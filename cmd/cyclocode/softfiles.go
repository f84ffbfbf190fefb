package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/cyclocode/cyclocode/stream/soft"
)

const (
	sigmfMeta = ".sigmf-meta"
	sigmfData = ".sigmf-data"
)

// formatOfName returns the container that a file's name ends in, or else the fallback.
func formatOfName(path string, fallback soft.Format) soft.Format {
	switch filepath.Ext(path) {
	case ".npy":
		return soft.NPY
	case ".sigmf", sigmfMeta, sigmfData:
		return soft.SigMF
	}
	return fallback
}

func namesSigMFPair(path string) bool {
	return strings.HasSuffix(path, sigmfMeta) || strings.HasSuffix(path, sigmfData)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// A softInput is a source of soft values, still in its container.
type softInput struct {
	io.Reader
	format soft.Format
	files  []string // that the output must not overwrite
	live   bool     // a read may wait for data that does not exist yet
	size   int64    // in bytes, or 0 if not known
}

// openSoftInput is like openInput, but knows that a SigMF recording is two files with one name.
func openSoftInput(args []string, format soft.Format, codes *codeFlags) (*softInput, error) {
	name := inputName(args)
	isPair := namesSigMFPair(name) || name != "-" && !exists(name) && exists(name+sigmfMeta)
	if isPair && (format == soft.Auto || format == soft.SigMF) {
		recording, err := soft.OpenRecording(name)
		if err != nil {
			return nil, err
		}
		return &softInput{Reader: recording, format: soft.SigMF, files: recording.Files()}, nil
	}
	file, err := openData(args, codes)
	if err != nil {
		return nil, err
	}
	size, regular := regularSize(file)
	return &softInput{Reader: file, format: format, files: []string{name}, live: !regular, size: size}, nil
}

// values opens the input as values, or as I and Q if iq is set. A file of unknown format may be a
// container. Anything else is taken for f32, since looking could keep a short live word waiting.
func (in *softInput) values(iq bool) (*soft.Reader, error) {
	unwrap := soft.Unwrap
	if iq {
		unwrap = soft.UnwrapIQ
	}
	var err error
	if in.format != soft.Auto || !in.live {
		if in.Reader, in.format, err = unwrap(in.Reader, in.format); err != nil {
			return nil, err
		}
	}
	if in.format == soft.Auto {
		in.format = soft.F32
	}
	return soft.NewReader(in.Reader, in.format)
}

// A softOutput writes soft values, and the metadata beside them if they are one of a SigMF pair.
type softOutput struct {
	values     *soft.Writer
	data, meta *output
	options    soft.WriterOptions
}

func openSoftOutput(path string, format soft.Format, iq bool, inUse []string) (*softOutput, error) {
	o := &softOutput{options: soft.WriterOptions{IQ: iq}}
	var err error
	if format == soft.SigMF && namesSigMFPair(path) {
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		if o.meta, err = openOutput(stem+sigmfMeta, inUse...); err != nil {
			return nil, err
		}
		path, format = stem+sigmfData, soft.F32
	}
	if o.data, err = openOutput(path, inUse...); err == nil && format != soft.Text {
		err = o.data.refuseTerminal()
	}
	if err == nil {
		o.values, err = soft.NewWriter(o.data, format, o.options)
	}
	if err != nil {
		return nil, o.finish(err)
	}
	return o, nil
}

// finish closes the files of a run that ended with err, and returns the command's error.
func (o *softOutput) finish(err error) error {
	if err == nil {
		err = o.values.Close()
	}
	if o.data != nil {
		err = o.data.finish(err)
	}
	if o.meta == nil {
		return err
	}
	if err == nil {
		_, err = o.meta.Write(o.options.Metadata())
	}
	return o.meta.finish(err)
}
