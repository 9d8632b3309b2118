<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="dev.droidproof.fixture">
  <uses-sdk android:minSdkVersion="24" android:targetSdkVersion="36" />
  <!-- For the HTTP server on loopback. -->
  <uses-permission android:name="android.permission.INTERNET" />
  <!-- Visualizer asks for it, even to hear the app itself. The bridge has no way to the microphone: see Doors.java. -->
  <uses-permission android:name="android.permission.RECORD_AUDIO" />
  <uses-feature android:name="android.hardware.microphone" android:required="false" />

  <!-- Not debuggable: that would distort timing. -->
  <application
    android:label="droidproof"
    android:allowBackup="false"
    android:hardwareAccelerated="true"
    android:networkSecurityConfig="@xml/network_security_config"
    android:theme="@android:style/Theme.Material.Light.NoActionBar">
    <activity
      android:name=".MainActivity"
      android:exported="true"
      android:launchMode="singleTask"
      android:screenOrientation="nosensor"
      android:configChanges="orientation|screenSize|smallestScreenSize|screenLayout|keyboard|keyboardHidden|navigation|uiMode|density|fontScale|mcc|mnc|locale|layoutDirection|assetsPaths">
      <intent-filter>
        <action android:name="android.intent.action.MAIN" />
        <category android:name="android.intent.category.LAUNCHER" />
      </intent-filter>
    </activity>

    <activity android:name=".probes.SoftwareActivity" android:exported="false" android:hardwareAccelerated="false" />
    <provider android:name=".probes.ClipProvider" android:authorities="dev.droidproof.fixture.clips" android:exported="false" />
    <service android:name=".probes.PeerService" android:exported="false" android:process=":peer" />
  </application>
</manifest>
