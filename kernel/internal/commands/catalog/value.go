package catalog

import (
	"fmt"
	"math"
	"math/big"
	"reflect"

	"go.starlark.net/starlark"
)

// Value returns a handler's result as a cell sees it.
func (c *Catalog) Value(result any) starlark.Value {
	v := reflect.ValueOf(result)
	if result == nil || v.Kind() == reflect.Pointer && v.IsNil() {
		return starlark.None
	}
	if cl := c.byType[v.Type()]; cl != nil {
		return cl.wrap(result)
	}
	switch result := result.(type) {
	case starlark.Value:
		return result
	case *big.Int:
		return starlark.MakeBigInt(result)
	}
	switch v.Kind() {
	case reflect.Bool:
		return starlark.Bool(v.Bool())
	case reflect.Int, reflect.Int64:
		return starlark.MakeInt64(v.Int())
	case reflect.Uint64:
		return starlark.MakeUint64(v.Uint())
	case reflect.Float64:
		if math.IsNaN(v.Float()) {
			return starlark.None
		}
		return starlark.Float(v.Float())
	case reflect.String:
		return starlark.String(v.String())
	case reflect.Pointer:
		return c.Value(v.Elem().Interface())
	case reflect.Slice:
		items := make([]starlark.Value, v.Len())
		for i := range items {
			items[i] = c.Value(v.Index(i).Interface())
		}
		return starlark.NewList(items)
	}
	panic(fmt.Sprintf("catalog: a result cannot be a %T", result))
}

// Unwrap returns the Go value behind a value of a Class, or else nil.
func Unwrap(v starlark.Value) any {
	if o := objectOf(v); o != nil {
		return o.value
	}
	return nil
}

func objectOf(v starlark.Value) *object {
	if o, ok := v.(interface{ base() *object }); ok {
		return o.base()
	}
	return nil
}
