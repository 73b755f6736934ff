package main

import (
	"context"
	"errors"

	"authrecon/authorities/fetch"
	"authrecon/cmd/authrecon/internal/manage"
	"authrecon/index"
)

// pageWork does what the page asks for, as the commands would.
type pageWork struct{ dir, mirror string }

func (w pageWork) app(t *manage.Task) *app {
	return &app{stdout: t, stderr: t, dataFlag: w.dir, onStep: func(s step, figures string) { t.Show(s.label, figures, s.done, s.total) }}
}

func (w pageWork) Fetch(ctx context.Context, t *manage.Task, names []string, force bool) error {
	var failures []error
	f := &fetching{app: w.app(t), mirror: w.mirror, force: force, onFailure: func(_ string, err error) {
		if refused, ok := errors.AsType[*fetch.RefusedError](err); ok {
			t.Refused(refused)
		}
		failures = append(failures, err)
	}}
	if err := f.run(ctx, names); len(failures) == 0 {
		return err
	}
	return errors.Join(failures...)
}

func (w pageWork) Load(ctx context.Context, t *manage.Task, paths []string, options index.LoadOptions) error {
	return w.app(t).load(ctx, paths, options)
}

func (w pageWork) Sync(ctx context.Context, t *manage.Task, names []string) error {
	return w.app(t).sync(ctx, names, syncFlags{mirror: w.mirror})
}
