package vocab

// Matcher picks out finding codes. A Code matches itself, and an Area every code in it.
type Matcher interface{ Matches(Code) bool }

// Matches reports whether the two codes are the same.
func (c Code) Matches(other Code) bool { return c == other }

// Matches reports whether the code is in the area.
func (a Area) Matches(c Code) bool { return c.Area() == a }

// AnyOf matches what one of its members does.
type AnyOf []Matcher

// Matches reports whether a member matches the code.
func (list AnyOf) Matches(c Code) bool {
	for _, m := range list {
		if m.Matches(c) {
			return true
		}
	}
	return false
}

// CarsOwn matches the findings that are a car's own alerts and trouble codes.
var CarsOwn = AnyOf{AreaAlert, AreaCode}
