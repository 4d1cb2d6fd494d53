package catalogue

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
)

// Key is a code in the one form that all its spellings share.
type Key struct {
	// Family is an alert's controller, a trouble code's letter, the count of digits in a maker's own number,
	// or the whole of any other name.
	Family string
	Number int
}

// The forms of a code, in capitals. They are compiled on first use, as most runs need none.
var (
	// An alert's letter gives its kind on the car's screen, and changes while its number stays: BMS_a035, BMS f035,
	// BMS_a035_SW_Isolation.
	alertForm = form(`^([A-Z][A-Z0-9]*?)[ _.-]*[AWFUD][ _-]?(\d{1,3})(?:[ _:].*)?$`)
	// A trouble code may end in the kind of failure: P0AA6, P0AA6-00, P0AA600.
	troubleForm = form(`^([PBCU]) ?([0-3][0-9A-F]{3})(?:[ :_.-]?[0-9A-F]{2})?$`)
	// Some makers send numbers of their own: 21F0DF, 0x0432, 0432-11.
	numberForm = form(`^(?:0X)?([0-9A-F]{6}|[0-9A-F]{4})(?:[ :_.-][0-9A-F]{2})?$`)
	// Lists print a run of codes by its ends, and the first stands for it: P0B3B-P0B3F.
	runForm = form(`^([PBCU]?[0-9A-F]{4,6})-[PBCU]?[0-9A-F]{4,6}$`)
)

func form(pattern string) func(code string) []string {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
	return func(code string) []string { return compiled().FindStringSubmatch(code) }
}

// KeyOf returns the key of a code, however it is typed.
func KeyOf(code string) Key {
	code = strings.ToUpper(strings.Join(strings.Fields(code), " "))
	if m := runForm(code); m != nil {
		code = m[1]
	}
	if m := troubleForm(code); m != nil {
		return Key{m[1], number(m[2], 16)}
	}
	if m := numberForm(code); m != nil {
		return Key{strconv.Itoa(len(m[1])), number(m[1], 16)}
	}
	if m := alertForm(code); m != nil {
		return Key{m[1] + "_", number(m[2], 10)}
	}
	return Key{Family: code}
}

// IsTroubleCode reports whether it is a standard trouble code, or a maker's own number.
func (k Key) IsTroubleCode() bool {
	return len(k.Family) == 1 && strings.ContainsAny(k.Family, "PBCU46")
}

// Name returns the proper form of a code that led to this entry.
// The entry may stand for a run, or for several controllers.
func (e *Entry) Name(typed string) string {
	key, own := KeyOf(typed), KeyOf(e.Code)
	digits, err := strconv.Atoi(key.Family)
	switch {
	case key == own:
		return e.Code
	case !key.IsTroubleCode():
		return key.Family + strings.TrimPrefix(e.Code, own.Family)
	case err == nil:
		return fmt.Sprintf("%0*X", digits, key.Number)
	}
	return fmt.Sprintf("%s%04X", key.Family, key.Number)
}

func number(digits string, base int) int {
	n, _ := strconv.ParseInt(digits, base, 32) // the forms allow only a few digits
	return int(n)
}
