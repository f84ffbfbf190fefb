package soft

import (
	"archive/tar"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
	"time"
)

const (
	metaSuffix = ".sigmf-meta"
	dataSuffix = ".sigmf-data"
	tarBlock   = 512

	// maxHeldData bounds the samples kept in memory while their metadata has yet to come down a pipe.
	maxHeldData = 32 << 20
)

// openArchive returns the samples of the first recording in a SigMF archive, which is a tar file.
func openArchive(r io.Reader) (element, io.Reader, error) {
	var (
		archive = tar.NewReader(r)
		name    string // of the recording, without a suffix
		rec     *recording
		data    io.Reader
		size    int64
	)
	for rec == nil || data == nil {
		file, err := archive.Next()
		switch {
		case errors.Is(err, io.EOF):
			return element{}, nil, errors.New("SigMF: an archive must hold a .sigmf-meta and a .sigmf-data file of the same name")
		case errors.Is(err, tar.ErrHeader), errors.Is(err, io.ErrUnexpectedEOF):
			return element{}, nil, errors.New("SigMF: the input is not a whole archive; name a recording by its .sigmf-meta or .sigmf-data file")
		case err != nil:
			return element{}, nil, fmt.Errorf("SigMF: %w", err)
		}
		suffix := path.Ext(file.Name)
		stem := strings.TrimSuffix(file.Name, suffix)
		// macOS adds files of attributes, named after the real ones.
		if suffix != metaSuffix && suffix != dataSuffix || name != "" && stem != name || strings.HasPrefix(path.Base(stem), "._") {
			continue
		}
		name = stem
		switch {
		case suffix == metaSuffix:
			rec = new(recording)
			*rec, err = readMetadata(archive)
		case rec != nil:
			data, size = archive, file.Size
		default:
			size = file.Size
			data, err = setAside(r, archive, size)
		}
		if err != nil {
			return element{}, nil, err
		}
	}
	samples, err := rec.samples(archivedData{data}, size)
	return rec.element, samples, err
}

// setAside keeps a way back to the file that the archive is about to read from r.
func setAside(r io.Reader, archive *tar.Reader, size int64) (io.Reader, error) {
	if file, ok := r.(interface {
		io.Seeker
		io.ReaderAt
	}); ok {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			return io.NewSectionReader(file, at, size), nil
		}
	}
	if size > maxHeldData {
		return nil, fmt.Errorf("SigMF: in a pipe, samples that come before their metadata must be at most %d bytes, not %d; name the file instead", maxHeldData, size)
	}
	held := make([]byte, size)
	if _, err := io.ReadFull(archive, held); err != nil {
		return nil, errors.New("SigMF: the archive ends before its metadata")
	}
	return bytes.NewReader(held), nil
}

// archivedData says what was cut short.
type archivedData struct{ io.Reader }

func (d archivedData) Read(p []byte) (int, error) {
	n, err := d.Reader.Read(p)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		err = cutShort("the SigMF archive ends among its samples")
	}
	return n, err
}

// archiveHeader returns all that an archive holds before its size bytes of samples.
// Its length does not depend on size.
func archiveHeader(meta []byte, size int64) []byte {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	// Nothing can fail: the names are short, the GNU format holds any size, and the buffer grows.
	start := func(suffix string, size int64) {
		_ = archive.WriteHeader(&tar.Header{Name: "soft/soft" + suffix, Size: size, Mode: 0o644, ModTime: time.Unix(0, 0), Format: tar.FormatGNU})
	}
	start(metaSuffix, int64(len(meta)))
	_, _ = archive.Write(meta)
	start(dataSuffix, size)
	return out.Bytes()
}

// archiveTrailer returns what ends an archive after size bytes of samples.
func archiveTrailer(size int64) []byte { return make([]byte, -size&(tarBlock-1)+2*tarBlock) }
