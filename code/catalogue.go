package code

import "slices"

// Default is the name of the code to use when there is no reason to choose another.
const Default = "gf4-255-175"

// An Entry is a code of the catalogue.
type Entry struct {
	// Name is gfQ-N-K.
	Name string
	// Spec is what [Code.Spec] returns.
	Spec string
	// EbN0 is the measured Eb/N0, in dB, at which the default decoder loses one word in a thousand, with BPSK
	// over white Gaussian noise.
	EbN0 float64
	// Speed is the measured throughput of the fast decoder at that Eb/N0, as a ratio to that of the default code.
	Speed float64
}

// Catalogue returns the named codes. An entry keeps its index for ever, so the index can stand for the code.
func Catalogue() []Entry { return slices.Clone(catalogue) }

func catalogueName(spec string) string {
	for _, e := range catalogue {
		if e.Spec == spec {
			return e.Name
		}
	}
	return ""
}

// Streams name a code by its index here: add at the end, and never remove or reorder.
var catalogue = []Entry{
	{Name: "gf4-51-29", Spec: "m=2 poly=0x7 n=51 k=29 u=3:2,6:1,12:2,17:0,24:1,27:1,34:0,39:2,45:1,48:2"},
	{Name: "gf4-255-175", Spec: "m=2 poly=0x7 n=255 k=175 u=7:1,14:2,28:1,56:2,111:0,112:1,123:0,131:2,183:0,189:0,193:1,219:0,222:0,224:2,237:0,246:0"},
	{Name: "gf4-273-191", Spec: "m=2 poly=0x7 n=273 k=191 u=23:2,37:1,46:1,74:2,91:1,92:2,95:2,107:2,117:0,148:1,155:2,182:2,184:1,190:1,195:0,214:1,234:0"},
	{Name: "gf8-63-40", Spec: "m=3 poly=0xd n=63 k=40 u=0:0,9:5,13:1,18:3,19:2,26:2,36:6,38:4,41:1,52:4"},
	{Name: "gf8-63-43", Spec: "m=3 poly=0xd n=63 k=43 u=9:2,11:3,18:4,21:0,22:6,25:3,27:0,36:1,37:5,42:0,44:5,45:0,50:6,54:0"},
	{Name: "gf8-91-63", Spec: "m=3 poly=0xb n=91 k=63 u=1:6,2:5,4:3,8:6,13:1,16:5,23:5,26:2,32:3,37:5,46:3,52:4,57:6,64:6,74:3"},
	{Name: "gf32-31-20", Spec: "m=5 poly=0x25 n=31 k=20 u=0:0,5:28,9:7,10:25,11:0,13:0,18:14,20:19,21:0,22:0,26:0"},
	{Name: "gf32-31-21", Spec: "m=5 poly=0x25 n=31 k=21 u=5:23,9:29,10:15,11:1,13:4,18:27,20:30,21:16,22:2,26:8"},
	{Name: "gf64-21-15", Spec: "m=6 poly=0x43 n=21 k=15 u=5:23,7:0,9:0,10:46,13:43,14:0,15:0,17:53,18:0,19:58,20:29"},
	{Name: "gf2-21-11", Spec: "m=1 poly=0x3 n=21 k=11 u=3:0,6:0,7:0,12:0,14:0"},
	{Name: "gf2-73-45", Spec: "m=1 poly=0x3 n=73 k=45 u=1:0,2:0,4:0,8:0,16:0,32:0,37:0,55:0,64:0"},
	{Name: "gf2-273-191", Spec: "m=1 poly=0x3 n=273 k=191 u=1:0,2:0,4:0,8:0,16:0,32:0,64:0,91:0,117:0,128:0,137:0,182:0,195:0,205:0,234:0,239:0,256:0"},
}
