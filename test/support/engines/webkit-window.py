#!/usr/bin/python3
"""The browser that WebKitWebDriver drives: bare WebKitGTK windows with a profile on disk.

WebKitGTK's own MiniBrowser keeps nothing when it is automated, so it cannot show what outlasts a restart.
This calls the library through ctypes, which needs neither headers nor bindings.

Usage: webkit-window.py PROFILE WIDTH HEIGHT PROXY
"""

import ctypes
import sys

COOKIES_IN_SQLITE = 1
CUSTOM_PROXY = 2

profile, width, height, proxy = sys.argv[1:5]
library = ctypes.CDLL("libwebkit2gtk-4.1.so.0", ctypes.RTLD_GLOBAL)
# The library holds only their addresses, which does not keep them alive.
callbacks = []


def call(name, *arguments):
    function = getattr(library, name)
    function.restype = ctypes.c_void_p
    return function(*map(as_word, arguments))


def as_word(value):
    if isinstance(value, str):
        return value.encode()
    return ctypes.c_void_p(value) if isinstance(value, int) else value


def on(source, signal, handler):
    """Calls `handler` with the signal's first argument."""
    signature = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p)
    callbacks.append(signature(lambda _source, argument: handler(argument)))
    call("g_signal_connect_data", source, signal, callbacks[-1], None, None, 0)


def make_context():
    data = call(
        "webkit_website_data_manager_new",
        "base-data-directory", f"{profile}/data",
        "base-cache-directory", f"{profile}/cache",
        None,
    )
    cookies = call("webkit_website_data_manager_get_cookie_manager", data)
    call("webkit_cookie_manager_set_persistent_storage", cookies, f"{profile}/cookies.db", COOKIES_IN_SQLITE)
    context = call("webkit_web_context_new_with_website_data_manager", data)
    settings = call("webkit_network_proxy_settings_new", proxy, None)
    call("webkit_website_data_manager_set_network_proxy_settings", data, CUSTOM_PROXY, settings)
    call("webkit_web_context_set_automation_allowed", context, 1)
    return context


def open_window(context):
    view = call(
        "g_object_new", call("webkit_web_view_get_type"),
        "web-context", context,
        "is-controlled-by-automation", 1,
        None,
    )
    settings = call("webkit_web_view_get_settings", view)
    call("webkit_settings_set_enable_write_console_messages_to_stdout", settings, 1)
    window = call("gtk_window_new", 0)
    call("gtk_window_set_default_size", window, int(width), int(height))
    call("gtk_container_add", window, view)

    def close(_):
        call("gtk_widget_destroy", window)

    def take_focus(_):
        # There is no window manager to hand it out.
        call("gtk_window_present", window)

    on(view, "close", close)
    on(window, "map-event", take_focus)
    call("gtk_widget_show_all", window)
    call("gtk_widget_grab_focus", view)
    call("webkit_web_view_load_uri", view, "about:blank")
    return view


def begin_session(context, session):
    about = call("webkit_application_info_new")
    call("webkit_application_info_set_name", about, "synctool-tests")
    call("webkit_application_info_set_version", about, 1, 0, 0)
    call("webkit_automation_session_set_application_info", session, about)
    on(session, "create-web-view", lambda _: open_window(context))


def main():
    call("gtk_init", None, None)
    context = make_context()
    on(context, "automation-started", lambda session: begin_session(context, session))
    call("gtk_main")


main()
