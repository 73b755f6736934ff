package main

import (
	"unsafe"

	"github.com/inconshreveable/mousetrap"
	"golang.org/x/sys/windows"
)

// doubleClicked reports whether Explorer started the program, or it has a console to itself, as from a shortcut.
func doubleClicked() bool {
	var ids [2]uint32
	sharing, _, _ := windows.NewLazySystemDLL("kernel32.dll").NewProc("GetConsoleProcessList").Call(uintptr(unsafe.Pointer(&ids)), uintptr(len(ids)))
	return sharing == 1 || mousetrap.StartedByExplorer()
}
