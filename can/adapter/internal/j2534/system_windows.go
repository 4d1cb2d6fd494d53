package j2534

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/windows"
	"golang.org/x/sys/windows/registry"

	"hvdiag/can/adapter/internal/native"
	"hvdiag/internal/plain"
)

const registryKey = `SOFTWARE\PassThruSupport.04.04`

// registered reads both views of the registry, in the same order in both widths of program, so
// that the helper finds a driver by the same name.
func registered() (drivers []driver, err error) {
	for _, view := range []uint32{registry.WOW64_64KEY, registry.WOW64_32KEY} {
		root, err := registry.OpenKey(registry.LOCAL_MACHINE, registryKey, registry.READ|view)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		var names []string
		if err == nil {
			names, err = root.ReadSubKeyNames(0)
			root.Close()
		}
		if err != nil {
			return drivers, fmt.Errorf(`cannot read HKLM\%s: %w`, registryKey, plain.Cause(err))
		}
		slices.Sort(names)
		for _, name := range names {
			if d, ok := describe(name, view); ok {
				drivers = add(drivers, d)
			}
		}
	}
	return drivers, nil
}

func describe(name string, view uint32) (driver, bool) {
	key, err := registry.OpenKey(registry.LOCAL_MACHINE, registryKey+`\`+name, registry.QUERY_VALUE|view)
	if err != nil {
		return driver{}, false
	}
	defer key.Close()
	title, _, _ := key.GetStringValue("Name")
	path, kind, _ := key.GetStringValue("FunctionLibrary")
	if kind == registry.EXPAND_SZ {
		path, _ = registry.ExpandString(path)
	}
	d := driver{
		title: plain.Text(cmp.Or(title, name)), path: strings.Trim(path, `" `), narrow: view == registry.WOW64_32KEY,
	}
	channels, _, err := key.GetIntegerValue("CAN")
	return d, d.path != "" && (err != nil || channels != 0)
}

func loadLibrary(path string) (*native.Library, error) {
	if path == filepath.Base(path) {
		return native.System(path)
	}
	return native.At(path)
}

// startHelper starts the one beside this program. Its pipes are not its standard ones, on which
// a driver may print.
func startHelper(d driver) (link, error) {
	self, err := os.Executable()
	if err != nil {
		return link{}, fmt.Errorf("cannot find %s: %w", helperName, plain.Cause(err))
	}
	if target, err := filepath.EvalSymlinks(self); err == nil {
		self = target
	}
	helper := filepath.Join(filepath.Dir(self), helperName)
	requests, toWorker, err := os.Pipe()
	if err != nil {
		return link{}, plain.Cause(err)
	}
	defer requests.Close()
	fromWorker, replies, err := os.Pipe()
	if err != nil {
		toWorker.Close()
		return link{}, plain.Cause(err)
	}
	defer replies.Close()
	process, err := launch(helper, d.name, requests, replies)
	if err != nil {
		link{toWorker, fromWorker}.close()
		return link{}, fmt.Errorf("%s has a 32-bit driver, which needs %s (%w): "+
			"copy it there from the release's archive",
			d.title, plain.Text(helper), plain.Cause(err))
	}
	go func() { _, _ = process.Wait() }()
	return link{leash{toWorker, process}, fromWorker}, nil
}

func launch(helper, name string, pipes ...*os.File) (*os.Process, error) {
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	defer null.Close()
	args := []string{helper, name}
	// Ctrl-C must not reach it, since a routine still has its stop to send then.
	system := syscall.SysProcAttr{CreationFlags: windows.DETACHED_PROCESS | windows.CREATE_NEW_PROCESS_GROUP}
	for _, pipe := range pipes {
		const inherit = windows.HANDLE_FLAG_INHERIT
		if err := windows.SetHandleInformation(windows.Handle(pipe.Fd()), inherit, inherit); err != nil {
			return nil, err
		}
		args = append(args, fmt.Sprint(pipe.Fd()))
		system.AdditionalInheritedHandles = append(system.AdditionalInheritedHandles, syscall.Handle(pipe.Fd()))
	}
	attributes := &os.ProcAttr{Dir: filepath.Dir(helper), Files: []*os.File{null, null, null}, Sys: &system}
	return os.StartProcess(helper, args, attributes)
}

// exitLimit is how long the helper has to close the device and end.
const exitLimit = 2 * time.Second

// leash is the pipe of requests. Its end tells the helper to leave, and one that stays is killed.
type leash struct {
	*os.File
	process *os.Process
}

func (l leash) Close() error {
	time.AfterFunc(exitLimit, func() { _ = l.process.Kill() }) // most often it has ended
	return l.File.Close()
}
